"""The section, the equivalent plate and the converted stresses, each by a second route."""

from typing import NamedTuple

from calcengine.core import Calculation, Results, Step, Words, as_symbol, catalogue, column, joined
from calcengine.methods.materials import Steel
from calcengine.methods.shared import FU, PlateSection

from .conversion import Converted
from .equivalent import Equivalent
from .inputs import Plate
from .strip import Strip

_ = catalogue(__file__)

_CHORDS = 200
_NEGLIGIBLE = 1e-6
"""A force that gives less than this share of the greatest stress has no meaningful relative difference."""
_SAME_OUTLINE = 0.001
"""The difference expected of exact formulas for the outline that is integrated."""
_NEAR_OUTLINE = 0.03
"""The difference expected of tabulated values, and of the series for a sine wave."""
_ASSUMED_OUTLINE = 0.25
"""The difference expected where a sine wave stands in for an outline that is not known."""


class _Comparison(NamedTuple):
    """One row of the table."""

    description: Words
    own: Step
    other: Step
    difference: Step


class _Outline(NamedTuple):
    """Area, second moment of area and developed half wave."""

    A: Step
    I: Step
    s: Step


def cross_check(
    calc: Calculation,
    spec: Plate,
    steel: Steel,
    section: PlateSection,
    plate: Equivalent,
    strip: Strip,
    results: list[Converted],
) -> None:
    """Write the chapter's cross-check."""
    calc = calc.scope("second")
    outlined = section.arcs is not None or spec.profile.shape == "sine"
    calc.heading(_("Integration over the outline"))
    rows, outline = _against_outline(calc, section, results if outlined else [], outlined)
    if section.thin:
        _thin_walls(calc.scope(show=False), section, *section.thin)
    _print(calc, _("The formulas against the integrals"), rows)
    calc.heading(_("The material file, read back"))
    rows = _against_material_file(calc, spec, steel, section, plate, strip, outline)
    _print(calc, _("The material file against the real plate"), rows)


def _print(calc: Calculation, caption: Words, rows: list[_Comparison]) -> None:
    calc.table(
        caption,
        [
            column(_("Quantity"), [row.description for row in rows]),
            column(_("This chapter"), [row.own for row in rows]),
            column(_("Second route"), [row.other for row in rows]),
            column(as_symbol("Delta"), [row.difference for row in rows]),
        ],
    )


def _against_outline(
    calc: Calculation, section: PlateSection, results: list[Converted], outlined: bool
) -> tuple[list[_Comparison], _Outline]:
    """The section's properties, and the forces at each governing point, by integration over a polygon."""
    if not outlined:
        within = _ASSUMED_OUTLINE
    elif section.exact:
        within = _SAME_OUTLINE
    else:
        within = _NEAR_OUTLINE
    fine, coarse = section.wave.moments(_CHORDS), section.wave.moments(_CHORDS // 2)

    outline = _describe_integration(calc, section, results, outlined)
    rows = [
        _against_integral(
            calc, outline, "A_n", _("Area of the polygon per unit width"), section.A_0, fine.area, within
        ),
        _against_integral(
            calc, outline, "I_n", _("Its second moment of area per unit width"), section.I_x, fine.second, within
        ),
    ]
    s_n = outline.result(
        "s_n", section.wave.developed(_CHORDS), _("Length of the polygon's centre line"), unit=section.s.unit
    )
    integrated = _Outline(rows[0].other, rows[1].other, s_n)
    outline.result(
        "change",
        _one_figure(max(abs(coarse.second / fine.second - 1), 1e-7)),
        _("Change in $I_n$ with half as many chords"),
        unit="percent",
        symbol="epsilon",
    )
    for result in results:
        rows += _against_integrated_stress(calc, outline, section, result, name_file=len(results) > 1)
    return rows, integrated


def _describe_integration(
    calc: Calculation, section: PlateSection, results: list[Converted], outlined: bool
) -> Results:
    uses = [section.size.l, section.size.f, section.size.delta]
    method = _(
        "Half a wave is drawn as a polygon with {chords} chords to each face, and integrated by Green's theorem. "
        "$A$ is its area, and $z$ is the height above the middle plane.",
        chords=2 * _CHORDS,
    )
    equations = ["l * A_n = integral(1, A)", "l * I_n = integral(z^2, A)"]
    if section.arcs:
        uses += [section.arcs.R, section.arcs.theta]
    if not outlined:
        method = _(
            "{method} No radius is given, so a sine wave stands in, as a rough check of the table.", method=method
        )
    if results:
        uses += [result.steps[name] for result in results for name in ("sigma_crest", "sigma_valley", "N", "M")]
        method = _("{method} The greatest stress on it is found under the governing point's forces.", method=method)
    if any(_starts_from_real_stresses(result) for result in results):
        method = _("{method} The real plate's given stress $sigma$ is integrated over it too.", method=method)
        equations += ["l * N_n = integral(sigma, A)", "l * M_n = -integral(sigma * z, A)"]
    return calc.procedure("outline", _("The outline as a polygon"), uses=uses, method=method, equations=equations)


def _against_integral(
    calc: Calculation, outline: Results, name: str, description: Words, own: Step, integral: float, within: float
) -> _Comparison:
    other = outline.result(name, integral, description, unit=own.unit)
    compared = _("{symbol} against the outline", symbol=as_symbol(own.symbol))
    return _compare(calc, name, own, other, compared, within=within)


def _against_integrated_stress(
    calc: Calculation, outline: Results, section: PlateSection, result: Converted, *, name_file: bool
) -> list[_Comparison]:
    crest = result.steps["sigma_crest"].array[result.governing - 1]
    valley = result.steps["sigma_valley"].array[result.governing - 1]
    N_n, M_n = section.wave.resultants(crest, valley, _CHORDS)
    axial, bending = abs(crest + valley), abs(crest - valley)
    within = _SAME_OUTLINE if section.exact else None

    rows = []
    for symbol, integral, share in (("N", N_n, axial), ("M", M_n, bending)):
        if share <= _NEGLIGIBLE * max(axial, bending):
            continue
        name, forces = f"{result.key}.{symbol}", result.steps[symbol]
        own = calc.step(name, forces.item(result.governing), forces.description, show=False)
        other = outline.result(
            f"{name}_n",
            integral,
            _labelled(_("{symbol} against the integrated stress", symbol=as_symbol(symbol)), result, name_file),
            unit=forces.unit,
            show=False,
        )
        row = _compare(calc, name, own, other, other.description, within=within)
        if _starts_from_real_stresses(result):
            rows.append(row)
    if result.peak.si:
        N, M = (result.steps[symbol].array[result.governing - 1] for symbol in "NM")
        greatest = outline.result(
            f"{result.key}.peak_n",
            section.wave.greatest_stress(N, M, _CHORDS),
            _labelled(_("$sigma_p$ against the greatest stress on the outline"), result, name_file),
            unit=result.peak.unit,
            symbol="sigma_n",
            show=False,
        )
        rows.append(_compare(calc, f"{result.key}.peak", result.peak, greatest, greatest.description, within=within))
    return rows


def _starts_from_real_stresses(result: Converted) -> bool:
    """Otherwise the stresses were worked out from the forces, and integrating them back stays off the page."""
    return result.key == "real_stresses"


def _labelled(label: Words, result: Converted, name_file: bool) -> Words:
    return joined([label, result.points.source], ", ", "，") if name_file else label


def _thin_walls(calc: Calculation, section: PlateSection, I_a: Step, I_t: Step) -> None:
    """The paper's value shares its terms with `I_x`, so it checks nothing and stays off the page."""
    I_thin = calc.step(
        "I_thin",
        (I_a + I_t) / section.size.l,
        _("Second moment of area by the thin-wall formula"),
        unit=section.size.units.per_width(4),
        symbol="I_x_0",
        source=FU.eq(2),
    )
    _compare(calc, "I_thin", section.I_x, I_thin, _("$I_x$ against the thin-wall formula"), within=None)


def _against_material_file(
    calc: Calculation,
    spec: Plate,
    steel: Steel,
    section: PlateSection,
    plate: Equivalent,
    strip: Strip,
    outline: _Outline,
) -> list[_Comparison]:
    """A strip of the material as it is written for a solver, against the real plate's outline where that is exact."""
    E, nu, size, units = steel.modulus(), steel.poisson_ratio(), section.size, section.size.units
    A, I, s = outline if section.exact else (section.A_0, section.I_x, section.s)
    written = calc.procedure(
        "strip",
        _("A flat strip of the written material"),
        uses=[plate.t, *plate.constants.values()],
        method=_(
            "The constants and the thickness are read from the text of the Abaqus file, in its own units. Their "
            "matrix is condensed to that of a flat strip, which must be as stiff as the corrugated plate."
        ),
    )
    B_eq = written.result(
        "EI_eq", strip.bending, _("Bending stiffness of a free strip"), unit=units.rigidity, symbol="B_eq"
    )
    B = calc.step("EI", E * I, _("Bending stiffness of the real plate"), unit=units.rigidity, symbol="B")
    D_eq = written.result("D_eq", strip.across, _("Rigidity of the strip across the ridges"), unit=units.rigidity)
    D_n = calc.step(
        "D_n",
        E * size.delta**3 / (12 * (1 - nu**2)) * size.l / s,
        _("Rigidity of the real wave, bent along its centre line"),
        unit=units.rigidity,
    )
    rows = [
        _compare(calc, "EI", B_eq, B, _("Strip against real plate, bent along the ridges"), within=0.02),
        _compare(calc, "D", D_eq, D_n, _("Strip against real plate, bent across the ridges"), within=0.02),
    ]
    if spec.equivalence == "bending-and-axial":
        K_eq = written.result(
            "EA_eq", strip.axial, _("Axial stiffness of a free strip"), unit=units.force, symbol="K_eq"
        )
        K = calc.step("EA", E * A, _("Axial stiffness of the real plate"), unit=units.force, symbol="K")
        rows.append(_compare(calc, "EA", K_eq, K, _("Strip against real plate, in thrust"), within=0.02))
    return rows


def _compare(
    calc: Calculation, name: str, own: Step, other: Step, description: Words, *, within: float | None
) -> _Comparison:
    """Record the difference between two routes, which prints only in the table."""
    difference = calc.cross_check(f"{name}.difference", own, other, description, within=within, show=False)
    return _Comparison(description, own, other, difference)


def _one_figure(value: float) -> float:
    return float(f"{value:.1g}")
