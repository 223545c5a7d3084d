"""The concrete's compression and the tendons' stress under the characteristic combination."""

from dataclasses import dataclass

import numpy as np

from calcengine.core import Array, Axis, Calculation, Panel, Step, Words, catalogue
from calcengine.methods.erection import StressedTendon
from calcengine.methods.girder_design.mechanics.effects import PERMANENT
from calcengine.methods.girder_design.mechanics.faces import BOTTOM, TOP
from calcengine.methods.girder_design.mechanics.search import Place, first_greatest, governing
from calcengine.methods.girder_design.model.actions import FINAL
from calcengine.methods.girder_design.model.girder import Girder
from calcengine.methods.girder_design.model.steel import in_slab
from calcengine.methods.girder_design.report.along import HEIGHT, Series, panel
from calcengine.methods.girder_design.sources import SERVICE_STRESS, STRESS_LIMITS

from .face import FACE_NAMES, FACE_TITLES, FACE_WORDS, work_face

_ = catalogue(__file__)

_SLAB_SHARE, _EXTERNAL_SHARE = 0.65, 0.60


def check_compression(calc: Calculation, girder: Girder) -> list[Series]:
    """Hold the greatest compression of either face against half the characteristic strength."""
    calc.heading(_("Compression of the concrete in service"))
    loads, f_ck = girder.combinations.characteristic.without("prestress"), girder.concrete.strength("f_ck")
    faces = [*girder.faces[TOP], *girder.faces[BOTTOM]]
    pressed = np.array([face.precompression() - face.stress(loads.factors, -1) for face in faces])
    place, own = governing(pressed), calc.scope("compression", source=SERVICE_STRESS)
    face = work_face(calc.scope("compression"), girder, _("The section with most compression"), faces[place.way], place)
    from_loads = face.loads(loads, -1, "M_k", _("Moment without the prestress ({case})", case=loads.title))
    sigma_kc = own.step("sigma_kc", from_loads, _("Compression from the loads"), unit="MPa")
    sigma_cc = own.step("sigma_cc", sigma_kc + face.precompression(), _("Greatest compression in service"), unit="MPa")
    words = _(
        "{check} ({face}, {where})",
        check=_("Compression of the concrete"),
        face=FACE_WORDS[face.face.side],
        where=girder.whereabouts(place.section),
    )
    calc.check("compression", sigma_cc <= 0.5 * f_ck, words, source=STRESS_LIMITS)
    calc.highlight(sigma_cc)

    series = [
        Series(f"sigma_cc_{FACE_NAMES[side]}", FACE_TITLES[side], "MPa", values.max(axis=(0, 1)))
        for side, values in zip((TOP, BOTTOM), np.split(pressed, 2), strict=True)
    ]
    series.append(Series("sigma_cc_limit", _("Limit"), "MPa", np.full_like(girder.z, 0.5 * f_ck.si), True, [f_ck]))
    calc.figure(
        _("Compression of the concrete under the characteristic combination"),
        panel(girder, Axis(_("Compression"), "MPa"), series, (place.section, sigma_cc.si)),
        height=HEIGHT,
    )
    return series


@dataclass(frozen=True)
class _Tendons:
    """Tendons of one sort, with their stresses [tendon, section] and the share of f_pk that they may reach."""

    name: str
    title: Words
    tendons: list[StressedTendon]
    stresses: Array
    share: float

    @property
    def limits(self) -> Array:
        return np.array([self.share * tendon.f_pk.si for tendon in self.tendons])

    @property
    def ratios(self) -> Array:
        return np.asarray(self.stresses / self.limits[:, None])

    @property
    def worst(self) -> tuple[StressedTendon, int]:
        """The governing tendon and section."""
        tendon, section = divmod(first_greatest(self.ratios), self.ratios.shape[1])
        return self.tendons[tendon], section


def check_tendons(calc: Calculation, girder: Girder) -> list[Series]:
    """Work the most stressed slab tendon and external tendon, and check the worse."""
    if not girder.erected.tendons:
        return []
    calc.heading(_("Stress of the tendons in service"))
    calc.text(
        _(
            "$sigma_pe$ is the effective stress after all losses, at the end of creep, and holds what the permanent "
            "loads add. A slab tendon also follows the concrete's tension from the other actions, which is taken at "
            "the outer face of its slab."
        )
    )
    calc.text(
        _(
            "The limit is {slab} $f_pk$ for a slab tendon, and {external} $f_pk$ for an external tendon. The tendon "
            "that is nearest its limit is checked.",
            slab=_SLAB_SHARE,
            external=_EXTERNAL_SHARE,
        )
    )
    factors = girder.combinations.characteristic.without(*PERMANENT).factors
    added = {side: np.array([own.stress(factors, 1)[FINAL] for own in girder.faces[side]]) for side in (TOP, BOTTOM)}

    def in_service(tendon: StressedTendon) -> Array:
        concrete = sum(np.where(in_slab(girder, tendon, side), own.max(axis=0), 0.0) for side, own in added.items())
        return np.asarray(tendon.final + tendon.E_p.si / girder.model.E_c.si * concrete)

    sorts = []
    if inside := [tendon for tendon in girder.erected.tendons if not tendon.external]:
        sorts.append(_Tendons("slab", _("Slab tendons"), inside, np.array(list(map(in_service, inside))), _SLAB_SHARE))
    if outside := [tendon for tendon in girder.erected.tendons if tendon.external]:
        stresses = np.array([tendon.final for tendon in outside])
        sorts.append(_Tendons("external", _("External tendons"), outside, stresses, _EXTERNAL_SHARE))
    worse = sorts[first_greatest(np.array([own.ratios.max() for own in sorts]))]
    for sort in sorts:
        calc.heading(sort.title, minor=True)
        (tendon, section), own = sort.worst, calc.scope(f"tendon_stress.{sort.name}")
        sigma = (
            _work_external_tendon(own, girder, sort) if tendon.external else _work_slab_tendon(own, girder, sort, added)
        )
        if sort is worse:
            words = _("Stress of tendon {name} ({where})", name=tendon.name, where=girder.whereabouts(section))
            calc.check("tendon_stress", sigma <= sort.share * tendon.f_pk, words, source=STRESS_LIMITS)
        else:
            own.step("sigma_p_a", sort.share * tendon.f_pk, _("Limit of that stress"), unit="MPa", source=STRESS_LIMITS)
    return _plot(calc, girder, sorts)


def _work_slab_tendon(own: Calculation, girder: Girder, sort: _Tendons, added: dict[int, Array]) -> Step:
    tendon, section = sort.worst
    side = TOP if in_slab(girder, tendon, TOP)[section] else BOTTOM
    place = Place(first_greatest(added[side][:, section]), FINAL, section)
    title = _("The most stressed section, in tendon {name}", name=tendon.name)
    face = work_face(own, girder, title, girder.faces[side][place.way], place, tendon.E_p, tendon.f_pk)
    sigma_pe = face.results.result("sigma_pe", tendon.final[section], _("Effective stress"), unit="MPa")
    variable = girder.combinations.characteristic.without(*PERMANENT)
    tension = face.loads(variable, 1, "M_kQ", _("Moment of the variable actions and settlement"))
    code = own.scope(source=SERVICE_STRESS)
    sigma_kt = code.step("sigma_kt", tension, _("The concrete's tension from them"), unit="MPa")
    alpha_EP = own.step("alpha_EP", tendon.E_p / girder.model.E_c, _("Modular ratio"), unit="")
    return code.step("sigma_p", sigma_pe + alpha_EP * sigma_kt, _("Greatest stress of a slab tendon"), unit="MPa")


def _work_external_tendon(own: Calculation, girder: Girder, sort: _Tendons) -> Step:
    tendon, section = sort.worst
    title = _("The most stressed section, in tendon {name}", name=tendon.name)
    results = girder.section(own, title, Place(0, FINAL, section), tendon.f_pk)
    return results.result("sigma_pe_ex", tendon.final[section], _("Effective stress"), unit="MPa")


def _plot(calc: Calculation, girder: Girder, sorts: list[_Tendons]) -> list[Series]:
    series, panels = list[Series](), list[Panel]()
    for own in sorts:
        worst, section = own.ratios.argmax(axis=0), own.worst[1]
        stress, uses = own.stresses[worst, np.arange(len(worst))], [tendon.f_pk for tendon in own.tendons]
        pair = [
            Series(f"sigma_p_{own.name}", _("Most stressed tendon"), "MPa", stress),
            Series(f"sigma_p_{own.name}_limit", _("Limit"), "MPa", own.limits[worst], is_limit=True, uses=uses),
        ]
        panels.append(panel(girder, Axis(_("Stress"), "MPa"), pair, (section, stress[section]), title=own.title))
        series += pair
    calc.figure(
        _("Stress of the tendons under the characteristic combination"), *panels, columns=len(panels), height=HEIGHT
    )
    return series
