"""The long-term deflection under traffic."""

from itertools import pairwise

import numpy as np

from calcengine.core import Array, Axis, Calculation, Step, Term, Words, catalogue, column, joined
from calcengine.core.functions import in_unit, summed, where
from calcengine.methods.girder_design.inputs import DeflectionInput
from calcengine.methods.girder_design.mechanics.effects import Action
from calcengine.methods.girder_design.mechanics.search import first_greatest
from calcengine.methods.girder_design.model.girder import Girder
from calcengine.methods.girder_design.report.along import HEIGHT, Series, panel
from calcengine.methods.girder_design.sources import DEFLECTION, RIGIDITY

_ = catalogue(__file__)

_LOADS: dict[Action, tuple[str, Words]] = {
    "lane": ("w_Q", _("Lane load, without impact")),
    "other": ("w_O", _("Other variable loads")),
}
_RIGIDITY_SHARE = 0.95
_GREATEST_LONG_TERM_FACTOR = 1.6


def check_deflection(calc: Calculation, spec: DeflectionInput, girder: Girder) -> list[Series]:
    """Hold each span's long-term deflection against its length."""
    effect = girder.actions.effect(lambda own: np.zeros_like(own.M), lambda case: case["w"])
    drops = {action: effect[action].high for action in _LOADS if action in effect}
    if not drops:
        calc.not_checked(_("Deflection under traffic."))
        return []
    calc.heading(_("Deflection"))
    own, z, spans = calc.scope("deflection", source=DEFLECTION), girder.z, girder.model.spans
    eta = _long_term_factor(calc, spec, girder)
    k_B = own.given("k_B", _RIGIDITY_SHARE, _("Share of the rigidity that counts for deflection"), source=RIGIDITY)
    n_a, psi_f = own.input(spec.ratio), girder.combinations.frequent.adverse.get("lane")
    frequent: Array = np.sum([psi_f.si * w if psi_f and key == "lane" else w for key, w in drops.items()], axis=0)
    within = [(z >= start) & (z <= end) for start, end in pairwise(girder.model.supports)]
    lowest = [first_greatest(np.where(span, frequent, -1)) for span in within]

    sentences: list[Words] = [
        _("The loads are placed to lower each section most, and the girder is taken as uncracked.")
    ]
    if "other" in drops:
        sentences.append(_("Other variable loads count in full, as a crowd does."))
    results = calc.scope("deflection").procedure(
        "spans",
        _("The lowest point of each span"),
        uses=girder.uses,
        method=joined(sentences, " ", ""),
    )
    z_w = results.result("z", z[lowest], _("Position"), unit="m", show=False)
    w = {
        action: results.result(_LOADS[action][0], drop[lowest], _LOADS[action][1], unit="mm", show=False)
        for action, drop in drops.items()
    }
    terms: list[Term] = [psi_f * step if psi_f and action == "lane" else step for action, step in w.items()]
    span = first_greatest(frequent[lowest] / spans.array) + 1
    w_l = own.step("w_l", eta * summed(*terms) / k_B, _("Long-term deflection"), unit="mm", worked=span)
    w_a = own.step("w_a", spans / n_a, _("Allowed deflection"), unit="mm", worked=span)
    calc.table(
        _("Deflection of each span"),
        [
            column(_("Span"), [str(n + 1) for n in range(len(lowest))]),
            *(column(step.description, step) for step in (z_w, *w.values(), w_l, w_a)),
        ],
    )
    calc.check("deflection", w_l <= w_a, _("Long-term deflection (span {n})", n=span), source=DEFLECTION)

    allowed = w_a.array[np.clip(np.searchsorted(girder.model.supports, girder.erected.inside) - 1, 0, len(lowest) - 1)]
    series = [
        Series("w_l", _("Long-term deflection"), "mm", eta.si * frequent / k_B.si, uses=[eta, k_B]),
        Series("w_a", _("Allowed deflection"), "mm", allowed, is_limit=True, uses=[w_a]),
    ]
    mark = lowest[span - 1], w_l.array[span - 1]
    axis = Axis(_("Deflection"), "mm", inverted=True)
    calc.figure(_("Long-term deflection under traffic"), panel(girder, axis, series, mark), height=HEIGHT)
    return series


def _long_term_factor(calc: Calculation, spec: DeflectionInput, girder: Girder) -> Step:
    if spec.long_term_factor:
        return calc.input(spec.long_term_factor, "eta_theta")
    code, grade = calc.scope(source=DEFLECTION), girder.concrete.grade
    if not grade:
        origin = _("the code's greatest, as the concrete has no grade")
        return code.given("eta_theta", _GREATEST_LONG_TERM_FACTOR, _("Long-term factor"), origin=origin)
    origin = _("grade {grade}", grade=grade)
    f_cu = calc.given("f_cu_k", float(grade[1:]), _("Cube strength of the concrete"), unit="MPa", origin=origin)
    f = in_unit(f_cu, "MPa")
    return code.step(
        "eta_theta", where(f < 40, _GREATEST_LONG_TERM_FACTOR, 1.45 - 0.1 * (f - 40) / 40), _("Long-term factor")
    )
