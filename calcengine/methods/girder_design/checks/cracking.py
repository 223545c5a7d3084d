"""Crack resistance of the normal sections."""

from dataclasses import dataclass

import numpy as np

from calcengine.core import Array, Axis, Calculation, Panel, Step, Term, Words, catalogue
from calcengine.methods.girder_design.inputs import DesignInput
from calcengine.methods.girder_design.mechanics.faces import BOTTOM, TOP
from calcengine.methods.girder_design.mechanics.search import Place, at_worst, first_greatest, governing, severity
from calcengine.methods.girder_design.model.combinations import Combination
from calcengine.methods.girder_design.model.girder import Girder
from calcengine.methods.girder_design.report.along import Series, panel
from calcengine.methods.girder_design.sources import CRACKING, TENSILE_STRESS
from calcengine.methods.shared import JTG_3362

from .face import FACE_NAMES, FACE_TITLES, FACE_WORDS, work_face

_ = catalogue(__file__)

_CLASSES = {"full": _("Full prestress"), "A": _("Partial prestress, class A")}
_LONGEST_PARTIAL = 100.0
"""The span, in metres, beyond which the code asks for full prestress."""


@dataclass(frozen=True)
class _Rule:
    """The tension of a combination stays within k_pc·σ_pc, or within σ_pc + 0.7·f_tk, or else within σ_pc."""

    id: str
    title: Words
    combination: Combination
    moment: str
    stress: str
    k_pc: Step | None = None
    f_tk: Step | None = None

    def limit(self, sigma_pc: Array) -> Array:
        if self.k_pc:
            return np.minimum(self.k_pc.si * sigma_pc, sigma_pc)
        return sigma_pc + 0.7 * self.f_tk.si if self.f_tk else sigma_pc

    def allowed(self, sigma_pc: Step) -> Term:
        if self.k_pc and sigma_pc.si > 0:
            return self.k_pc * sigma_pc
        return sigma_pc + 0.7 * self.f_tk if self.f_tk else sigma_pc

    @property
    def uses(self) -> list[Step]:
        return [step for step in (self.k_pc, self.f_tk) if step]


@dataclass(frozen=True)
class _Found:
    """One face: its governing place, how severe that is, and the tension and its limit at each section."""

    place: Place
    severity: float
    tension: Array
    limit: Array


def check_cracking(calc: Calculation, spec: DesignInput, girder: Girder) -> list[Series]:
    """Check both faces for the class of prestress."""
    calc.heading(_("Crack resistance"))
    given = "prestress_class" in spec.model_fields_set
    calc.setting(_("Class of prestress"), _CLASSES[spec.prestress_class], "prestress_class", default=not given)
    calc.text(
        _(
            "The tension of the frequent combination is held against the precompression. The tendons' force acts on "
            "the whole width. A bending stress is found both on the effective widths and with the girder's shear lag, "
            "and the worse counts. Each face is worked where it is worst, and the worse face is checked."
        )
    )
    frequent = girder.combinations.frequent.without("prestress")
    if spec.prestress_class == "full":
        k_pc = calc.input(spec.precompression_factor, source=CRACKING)
        calc.text(_("Where the tendons put a face in tension, $sigma_pc$ is negative and is not reduced."))
        return _check(calc, girder, _Rule("cracking", _("Crack resistance"), frequent, "M_s", "sigma_st", k_pc=k_pc))

    if np.diff(girder.model.supports).max() > _LONGEST_PARTIAL + 1e-6:
        clause = JTG_3362.clause("4.1.6").words
        calc.warn(_("A span of more than 100 m should be fully prestressed ({clause}).", clause=clause))
    f_tk = girder.concrete.strength("f_tk")
    series = _check(calc, girder, _Rule("cracking", _("Crack resistance"), frequent, "M_s", "sigma_st", f_tk=f_tk))
    calc.heading(_("Crack resistance under lasting loads"))
    calc.text(_("The quasi-permanent combination here holds only loads, and no imposed deformation."))
    lasting = girder.combinations.quasi_permanent.without("prestress", "creep", "settlement", "gradient")
    rule = _Rule("cracking_long_term", _("Crack resistance under lasting loads"), lasting, "M_l", "sigma_lt")
    return series + _check(calc, girder, rule, both=False)


def _check(calc: Calculation, girder: Girder, rule: _Rule, *, both: bool = True) -> list[Series]:
    """Check the worse face. With `both`, the other face is worked too."""
    found = {side: _search(girder, rule, side) for side in (TOP, BOTTOM)}
    side = (TOP, BOTTOM)[first_greatest(np.array([own.severity for own in found.values()]))]
    worked = list(found) if both else [side]
    for face in worked:
        _work(calc, girder, rule, face, found[face].place, governs=face == side)

    series, panels = list[Series](), list[Panel]()
    for side, own in found.items():
        name, section = f"{rule.stress}_{FACE_NAMES[side]}", own.place.section
        pair = [
            Series(name, _("Tension from the loads"), "MPa", own.tension),
            Series(f"{name}_limit", _("Limit"), "MPa", own.limit, is_limit=True, uses=rule.uses),
        ]
        marks = [(section, own.tension[section])] if side in worked else []
        panels.append(panel(girder, Axis(FACE_TITLES[side], "MPa"), pair, *marks))
        series += pair
    calc.figure(_("{check}: tension and its limit", check=rule.title), *panels, height=80)
    return series


def _search(girder: Girder, rule: _Rule, side: int) -> _Found:
    faces = girder.faces[side]
    tension = np.array([face.stress(rule.combination.factors, 1) for face in faces])
    limit = rule.limit(np.array([face.precompression() for face in faces]))
    tension, limit = (np.where(np.abs(values) > 1e-6 * np.abs(tension).max(), values, 0) for values in (tension, limit))
    # Among sections that fail, the greatest excess governs: a ratio says little where the precompression is near zero.
    severities = np.where(tension > limit, 1 + (tension - limit), severity(tension, limit))
    return _Found(
        governing(severities), float(severities.max()), at_worst(severities, tension), at_worst(severities, limit)
    )


def _work(calc: Calculation, girder: Girder, rule: _Rule, side: int, place: Place, *, governs: bool) -> None:
    """Work one face. The face that governs ends in the check, and the other in its limit."""
    calc.heading(FACE_TITLES[side], minor=True)
    own, title = (
        calc.scope(f"{rule.id}.{FACE_NAMES[side]}"),
        _("The worst section of the {face}", face=FACE_WORDS[side]),
    )
    face = work_face(own, girder, title, girder.faces[side][place.way], place, *rule.uses)
    tension = face.loads(
        rule.combination, 1, rule.moment, _("Moment without the prestress ({case})", case=rule.combination.title)
    )
    sigma = own.step(rule.stress, tension, _("Tension from the loads"), unit="MPa", source=TENSILE_STRESS)
    allowed = rule.allowed(face.precompression())
    if not governs:
        own.step(f"{rule.stress}_a", allowed, _("Limit of that tension"), unit="MPa", source=CRACKING)
        return
    words = _(
        "{check} ({face}, {where})", check=rule.title, face=FACE_WORDS[side], where=girder.whereabouts(place.section)
    )
    calc.check(rule.id, sigma <= allowed, words, source=CRACKING)
