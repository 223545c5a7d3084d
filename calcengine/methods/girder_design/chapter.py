"""The chapter, part by part."""

from calcengine.core import Calculation, catalogue, joined
from calcengine.methods.shared import JTG_3362, JTG_D60

from .checks.bearings import check_bearings
from .checks.connectors import check_connectors
from .checks.cracking import check_cracking
from .checks.deflection import check_deflection
from .checks.flexure import check_flexure
from .checks.stresses import check_compression, check_tendons
from .checks.webs import check_webs
from .inputs import DesignInput
from .model.actions import absent_actions
from .model.girder import Girder, read_girder
from .model.shear import web_shear
from .model.steel import bar_strength, read_reinforcement
from .report.along import write_file
from .report.cross_checks import cross_check_flow, cross_check_resistance, cross_check_stress
from .report.envelopes import record_envelopes

_ = catalogue(__file__)


def run(calc: Calculation, spec: DesignInput) -> None:
    """Write the chapter."""
    girder = read_girder(calc, spec)
    record_envelopes(calc, girder)

    calc.heading(_("Flexural resistance"))
    f_sd = bar_strength(calc, spec)
    steel = read_reinforcement(calc, spec, girder, f_sd)
    moments, series = check_flexure(calc, girder, steel)
    series += check_cracking(calc, spec, girder)
    series += check_compression(calc, girder)
    series += check_tendons(calc, girder)
    shear = web_shear(girder)
    series += check_webs(calc, spec, girder, shear)
    series += check_connectors(calc, spec, girder, shear, f_sd)
    series += check_deflection(calc, spec.deflection, girder)
    check_bearings(calc, spec, girder)

    calc.begin("results")
    write_file(calc, girder, series)

    calc.begin("cross-check")
    cross_check_resistance(calc, girder, steel, moments)
    cross_check_stress(calc, girder)
    cross_check_flow(calc, girder)

    _introduce(calc)
    _leave_out(calc, spec, girder)


def _introduce(calc: Calculation) -> None:
    calc.introduce(
        _(
            "This chapter checks the finished girder along its whole length: its resistance to bending, its crack "
            "resistance, the stresses of its concrete and tendons, its webs and connectors, its deflection, and its "
            "bearings against uplift and overturning."
        ),
        _(
            "The slabs carry the moment and the tendons' force, and the corrugated webs carry only shear. The analysis "
            "is linear, with no redistribution of moments. Ducts and steel do not change the section's constants."
        ),
        _(
            "$z$ runs from the first support. Sagging moments, upward reactions and downward deflections are positive. "
            "A stress that is named as a compression is positive in compression, and any other in tension."
        ),
        _("A slab tendon is bonded, and counts in full from its anchor. Bars count in full over their stretch."),
        sources=[JTG_3362, JTG_D60],
    )


def _leave_out(calc: Calculation, spec: DesignInput, girder: Girder) -> None:
    calc.not_checked(
        _("Principal stresses in the slabs, and the slabs' share of shear and torque."),
        _("Anchor zones, deviators, diaphragms, distortion of the box, and fatigue."),
        _("The interaction of local and global buckling, which Annex D treats apart."),
        _("The webs' welds and splices, and transverse bending of the webs and their connectors."),
        _("Actions that no combination holds: {actions}.", actions=joined(absent_actions(spec, girder.erected))),
        _("The bearings' own capacity, and the substructure."),
    )
