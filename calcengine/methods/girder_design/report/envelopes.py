"""The combinations' moments, reactions and torques at the supports and mid-spans."""

import numpy as np

from calcengine.core import Array, Axis, Calculation, Results, Words, catalogue, column
from calcengine.methods.girder_design.mechanics.effects import Effect
from calcengine.methods.girder_design.model.combinations import Combination
from calcengine.methods.girder_design.model.girder import Girder

from .along import HEIGHT, Series, panel

_ = catalogue(__file__)

_SIDES = {"max": (1, _("greatest")), "min": (-1, _("least"))}
_EFFECTS = {"M": _("Moment"), "R": _("Reaction"), "T": _("Bearing torque")}
_SHORT_TITLES = {
    "basic": _("Basic"),
    "frequent": _("Frequent"),
    "quasi_permanent": _("Quasi-permanent"),
    "characteristic": _("Characteristic"),
}


def record_envelopes(calc: Calculation, girder: Girder) -> None:
    """Record, tabulate and plot the four combinations."""
    calc.heading(_("Envelopes of the combinations"))
    results = calc.procedure(
        "envelopes",
        _("Moments and reactions of the four combinations"),
        uses=girder.uses,
        method=_(
            "At each section the factored effects are summed for the greatest and for the least value. The basic "
            "combination's values include $gamma_0$. A least reaction that presses on its bearings is the exception, "
            "since the factor would make it look safer."
        ),
    )
    _moments(calc, results, girder)
    reactions = girder.actions.effect(lambda own: own.R, lambda case: case["R_support"])
    _at_supports(calc, results, girder, reactions, "R", _("Reactions of the combinations"))
    torques = girder.actions.effect(lambda own: own.T_R, lambda case: case["T_support"])
    if any(own.size.any() for own in torques.values()):
        _at_supports(calc, results, girder, torques, "T", _("Bearing torques of the combinations"))


def _extreme(girder: Girder, combination: Combination, effect: Effect, sign: int) -> Array:
    worse = sign * np.max(sign * combination.of(effect, sign), axis=0)
    return np.asarray(girder.combinations.gamma_0.si * worse if combination.name == "basic" else worse)


def _side_of(combination: Combination, side: str) -> Words:
    return _("{combination}, {side}", combination=_SHORT_TITLES[combination.name], side=_SIDES[side][1])


def _described(letter: str, side: Words) -> Words:
    return _("{effect}: {case}", effect=_EFFECTS[letter], case=side)


def _moments(calc: Calculation, results: Results, girder: Girder) -> None:
    supports, z = girder.model.supports, girder.z
    stations = {"support": supports, "mid": (supports[:-1] + supports[1:]) / 2}
    scale, series = float(girder.moments["dead"].size.max()), []
    columns = {
        "support": [column(_("Support"), [str(n + 1) for n in range(len(supports))])],
        "mid": [column(_("Span"), [str(n) for n in range(1, len(supports))])],
    }
    for combination in girder.combinations.each:
        for side, (sign, _words) in _SIDES.items():
            M, words = _extreme(girder, combination, girder.moments, sign), _side_of(combination, side)
            for name, positions in stations.items():
                gaps = np.abs(z - positions[:, None])
                step = results.result(
                    f"{combination.name}.M_{name}_{side}",
                    [sign * np.max(sign * M[gap <= gap.min() + 1e-9]) for gap in gaps],
                    _described("M", words),
                    unit="kN*m",
                    symbol=f"M_{side}",
                    show=False,
                    scale=1e4 * scale,
                )
                columns[name].append(column(_SHORT_TITLES[combination.name], step, decimals=0))
            if combination.name in ("basic", "frequent"):
                series.append(Series(side, combination.title, "kN*m", M))
    if len(supports) > 2:
        calc.table(_("Moments of the combinations at the supports"), columns["support"])
    calc.table(_("Moments of the combinations at mid-span"), columns["mid"])
    calc.figure(
        _("Envelopes of the moment"), panel(girder, Axis(_("Moment"), "kN*m", inverted=True), series), height=HEIGHT
    )


def _at_supports(
    calc: Calculation, results: Results, girder: Girder, effect: Effect, letter: str, title: Words
) -> None:
    columns = [column(_("Support"), [str(n + 1) for n in range(len(girder.model.supports))])]
    for combination in girder.combinations.each:
        for side, (sign, _words) in _SIDES.items():
            values = _extreme(girder, combination, effect, sign)
            if (letter, combination.name, side) == ("R", "basic", "min"):
                values = np.minimum(values, values / girder.combinations.gamma_0.si)
            id, unit = f"{combination.name}.{letter}_support_{side}", "kN" if letter == "R" else "kN*m"
            words, symbol = _side_of(combination, side), f"R_z_{side}" if letter == "R" else f"T_R_{side}"
            step = results.result(id, values, _described(letter, words), unit=unit, symbol=symbol, show=False)
            columns.append(column(_SHORT_TITLES[combination.name], step, decimals=0))
    calc.table(title, columns)
