"""How far the verdict reaches: what the chapter leaves unchecked, and what its input leaves out."""

from collections.abc import Sequence

from calcengine.core import Calculation, Words, catalogue, joined
from calcengine.methods.continuous_girder.actions.carriageway import lanes_held
from calcengine.methods.continuous_girder.actions.lane import Lane
from calcengine.methods.continuous_girder.inputs.girder import GirderInput
from calcengine.methods.continuous_girder.structure.layout import Layout

_ = catalogue(__file__)

_PARAPETS = 1.0  # metres of the deck that carry no traffic


def is_designed(calc: Calculation) -> bool:
    """Whether a design chapter checks this girder."""
    return "girder-design" in calc.named_by.values()


def webs_are_checked(calc: Calculation) -> bool:
    """Whether another chapter checks this girder's webs."""
    return is_designed(calc) or "web-shear" in calc.used_by.values()


def state_scope(calc: Calculation, spec: GirderInput, layout: Layout, lanes: Sequence[Lane]) -> None:
    """List what is not checked, and warn where the input leaves out a loading that could govern."""
    if not is_designed(calc):
        calc.not_checked(_("The girder's resistance to bending, its crack widths and its prestress."))
        if layout.box and not webs_are_checked(calc):
            calc.not_checked(_("Strength and buckling of the webs, and their connectors."))
        _absent_actions(calc, spec, layout, lanes)
    calc.not_checked(
        _("Distortion of the box, local bending of the slabs, the diaphragms, and the bearings' own capacity.")
    )
    _uncombined(calc, spec)
    if lanes:
        _lanes(calc, layout, lanes)


def _absent_actions(calc: Calculation, spec: GirderInput, layout: Layout, lanes: Sequence[Lane]) -> None:
    cases, absent = spec.case.values(), list[Words]()
    if not lanes:
        absent.append(_("the lane load"))
    if not any(case.gradient for case in cases):
        absent.append(_("temperature gradient"))
    if len(layout.girder.spans) > 1 and not any(
        case.settlement or any(load.settlement for load in case.loads) for case in cases
    ):
        absent.append(_("settlement"))
    if layout.radius and not all(lane.centrifugal for lane in lanes):
        absent.append(_("centrifugal force"))
    absent += [_("braking"), _("wind"), _("earthquake")]
    calc.not_checked(_("Actions that no case holds: {actions}.", actions=joined(absent)))


def _uncombined(calc: Calculation, spec: GirderInput) -> None:
    if not spec.combination:
        return
    used = {name for given in spec.combination.values() for name in given.cases}
    for name, case in spec.case.items():
        if name in used:
            continue
        notice = _("{case} is in no combination, so the combined results leave it out.", case=case.title or name)
        if calc.named_by or (case.loads and not any(load.self_weight for load in case.loads)):
            calc.not_checked(notice)
        else:
            calc.warn(notice)


def _lanes(calc: Calculation, layout: Layout, lanes: Sequence[Lane]) -> None:
    counts = {count for lane in lanes for count in lane.placing.counts}
    if not any(track.offset for lane in lanes for track in lane.placing.tracks):
        notice = _(
            "Every lane stands on the axis. Lanes at a kerb give more torque and can lift a bearing: give the lane "
            "an offset, or the width of its carriageway."
        )
        if layout.bearings.spacing or layout.bearings.single:
            calc.warn(notice)
        else:
            calc.not_checked(notice)
    elif min(counts) > 1:
        calc.not_checked(_("One lane at the kerb: fewer lanes stand further out, and can lift a bearing more."))
    widths = [lane.placing.width for lane in lanes]
    if layout.box and not any(widths) and max(counts) < (held := lanes_held(layout.box.outline.b_t.si - _PARAPETS)):
        calc.not_checked(
            _(
                "More lanes than {loaded}: a deck of {width} can hold {held}.",
                loaded=max(counts),
                width=layout.box.outline.b_t,
                held=held,
            )
        )
