"""The connectors between the webs and the slabs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcengine.core import Axis, Calculation, Step, Words, catalogue, column, holds
from calcengine.core.functions import minimum, pi, sqrt
from calcengine.methods.girder_design.inputs import ConnectorsInput, DesignInput, PerforatedInput, StudsInput
from calcengine.methods.girder_design.mechanics.search import Place, governing
from calcengine.methods.girder_design.model.combinations import Combination
from calcengine.methods.girder_design.model.girder import Girder
from calcengine.methods.girder_design.model.shear import WebShear
from calcengine.methods.girder_design.model.stretches import HAIR, SLAB_TITLES, Stretch, read_stretch, tabled
from calcengine.methods.girder_design.report.along import HEIGHT, Series, panel
from calcengine.methods.girder_design.sources import CONNECTORS

_ = catalogue(__file__)


@dataclass(frozen=True)
class _Connectors:
    number: int
    slab: str
    sort: Words
    stretch: Stretch
    v_u: Step


def check_connectors(
    calc: Calculation, spec: DesignInput, girder: Girder, shear: WebShear, f_sd: Step | None
) -> list[Series]:
    """Hold the shear flow of one web against its connectors; without any, give the flow that they must carry."""
    calc.heading(_("Connectors"))
    calc.text(_("The connectors of a web carry its shear flow into each slab."))
    basic, service, gamma_0 = girder.combinations.basic, girder.combinations.characteristic, girder.combinations.gamma_0
    flow = shear.sizes(basic) / girder.s.h_w
    series = [
        Series("v_d", _("Design shear flow $gamma_0$·$v_d$"), "kN/m", gamma_0.si * flow.max(axis=(0, 1)), symbol="v_0d")
    ]
    if spec.connectors:
        entries = _read(calc, spec, girder, f_sd)
        weakest = _weakest(calc, girder, entries)
        v_u = np.array([own.v_u.si for own in weakest])
        uses = [step for own in entries for step in (own.v_u, *own.stretch.steps)]
        series.append(Series("v_u", _("Resistance of connectors"), "kN/m", v_u, is_limit=True, uses=uses))

        place = governing(flow / v_u)
        v_d = _work(calc.scope("connectors"), shear, basic, place, uses)
        words = _(
            "Connectors no. {n} ({where})", n=weakest[place.section].number, where=girder.whereabouts(place.section)
        )
        calc.check("connectors", gamma_0 * v_d <= weakest[place.section].v_u, words, source=CONNECTORS)

        k_v = calc.input(spec.connector_service_factor, source=CONNECTORS)
        in_service = shear.sizes(service) / girder.s.h_w
        series.append(
            Series(
                "v_k", _("Characteristic flow over $k_v$"), "kN/m", in_service.max(axis=(0, 1)) / k_v.si, symbol="v_kv"
            )
        )
        at = governing(in_service / v_u)
        v_k = _work(calc.scope("connectors_service"), shear, service, at, uses)
        words = _(
            "Connectors no. {n} in service ({where})",
            n=weakest[at.section].number,
            where=girder.whereabouts(at.section),
        )
        calc.check("connectors_service", v_k <= k_v * weakest[at.section].v_u, words, source=CONNECTORS)
    else:
        calc.not_checked(_("The connectors between the webs and the slabs: none are given."))
        place = governing(flow)
        v_d = _work(calc.scope("connectors"), shear, basic, place, [])
        calc.step("connectors.v_needed", gamma_0 * v_d, _("Resistance that they need"), unit="kN/m", symbol="v_u")
    mark = place.section, series[0].values[place.section]
    calc.figure(
        _("Shear flow of one web's connectors"),
        panel(girder, Axis(_("Shear flow"), "kN/m"), series, mark),
        height=HEIGHT,
    )
    return series


def _work(calc: Calculation, shear: WebShear, combination: Combination, place: Place, uses: Sequence[Step]) -> Step:
    web = shear.work(calc, combination, place, *uses)
    return calc.step(web.V.symbol.lower(), abs(web.V) / web.h_w, _("Shear flow of one web"), unit="kN/m")


def _read(calc: Calculation, spec: DesignInput, girder: Girder, f_sd: Step | None) -> list[_Connectors]:
    entries = [_entry(calc, girder, given, f_sd, n) for n, given in enumerate(spec.connectors, 1)]
    calc.table(
        _("Connectors of one web"),
        [
            column(_("No."), [str(own.number) for own in entries]),
            column(_("Slab"), [SLAB_TITLES[own.slab] for own in entries]),
            column(_("From"), [own.stretch.cells[0] for own in entries]),
            column(_("To"), [own.stretch.cells[1] for own in entries]),
            column(_("Type"), [own.sort for own in entries]),
            column(_("Resistance of connectors"), [own.v_u for own in entries], "kN/m"),
        ],
        note=_(
            "Where two rows overlap, the later one holds. At each section the connectors of both slabs are compared, "
            "and the weaker are checked."
        ),
    )
    return entries


def _entry(calc: Calculation, girder: Girder, given: ConnectorsInput, f_sd: Step | None, n: int) -> _Connectors:
    stretch = read_stretch(calc, given, girder.erected, f"connectors.{n}")
    own = calc.scope(f"connectors.{n}", source=CONNECTORS)
    if given.studs:
        return _Connectors(n, given.slab, _("Studs"), stretch, _studs(own, given.studs, girder, n))
    if given.perforated:
        assert f_sd
        v_u = _perforated(own, given.perforated, girder, f_sd, n)
        return _Connectors(n, given.slab, _("Perforated plates"), stretch, v_u)
    assert given.resistance
    return _Connectors(n, given.slab, _("As given"), stretch, tabled(calc, given.resistance))


def _studs(calc: Calculation, spec: StudsInput, girder: Girder, n: int) -> Step:
    d, count, spacing = calc.input(spec.diameter), calc.input(spec.per_row), calc.input(spec.spacing)
    f_su, k_c, k_s = calc.input(spec.f_su), calc.input(spec.concrete_factor), calc.input(spec.steel_factor)
    if holds(spacing <= d):
        raise calc.refusal(spec.spacing, "the rows are closer than a stud is thick")
    E_c, f_cd = girder.model.E_c, girder.concrete.strength("f_cd")
    A = calc.step("A_su", pi * d**2 / 4, _("Area of a stud"), unit="mm^2")
    V_su = calc.step("V_su", minimum(k_c * A * sqrt(E_c * f_cd), k_s * A * f_su), _("Resistance of a stud"), unit="kN")
    return calc.step("v_u", count * V_su / spacing, _("Resistance of the connectors (no. {n})", n=n), unit="kN/m")


def _perforated(calc: Calculation, spec: PerforatedInput, girder: Girder, f_sd: Step, n: int) -> Step:
    d, d_s, spacing = calc.input(spec.hole), calc.input(spec.bar), calc.input(spec.spacing)
    count, k_h, k_b = calc.input(spec.plates), calc.input(spec.concrete_factor), calc.input(spec.steel_factor)
    if holds(d_s >= d):
        raise calc.refusal(spec.bar, "the bar does not pass through the hole")
    if holds(spacing <= d):
        raise calc.refusal(spec.spacing, "the holes run into each other")
    if count.si > 1:
        calc.text(_("Every plate counts in full. For that, the plates must be about 1.5 times their height apart."))
    f_cd = girder.concrete.strength("f_cd")
    V_pu = calc.step("V_pu", k_h * (d**2 - d_s**2) * f_cd + k_b * d_s**2 * f_sd, _("Resistance of a hole"), unit="kN")
    return calc.step("v_u", count * V_pu / spacing, _("Resistance of the connectors (no. {n})", n=n), unit="kN/m")


def _weakest(calc: Calculation, girder: Girder, entries: Sequence[_Connectors]) -> list[_Connectors]:
    """At each section, the weakest connectors of either slab between it and the next section on its side."""
    starts, ends = girder.z[::2], girder.z[1::2]
    cuts = np.unique([*girder.z, *(z for own in entries for z in (own.stretch.first, own.stretch.last))])
    points = ((cuts[:-1] + cuts[1:]) / 2)[np.diff(cuts) > HAIR]
    slabs = []
    for slab in ("top", "bottom"):
        held = np.full(len(points), -1)
        for n, own in enumerate(entries):
            if own.slab in (slab, "both"):
                held[(points > own.stretch.first) & (points < own.stretch.last)] = n
        if (held < 0).all():
            calc.not_checked(_("{slab}: its connectors, as none are given.", slab=SLAB_TITLES[slab]))
        elif (held < 0).any():
            bare = cuts[cuts < points[held < 0][0]][-1]
            raise calc.refusal("connectors", f"the {slab} slab has none at {bare:g} m; cover the whole girder")
        else:
            slabs.append(held)
    if not slabs:
        raise calc.refusal("connectors", "they cover none of the girder")
    before = np.searchsorted(points, starts).clip(max=len(points) - 1)
    pieces = [np.array(slabs)[:, n : max(m, n + 1)] for n, m in zip(before, np.searchsorted(points, ends), strict=True)]
    weakest = [min((entries[n] for n in piece.flat), key=lambda own: own.v_u.si) for piece in pieces]
    return [own for own in weakest for _end in range(2)]
