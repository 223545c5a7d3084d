"""The spans, curve, rigidities and bearings that every part of the chapter works from."""

import math
from dataclasses import dataclass

import numpy as np

from calcengine.core import Apply, Calculation, Given, Step, Text, catalogue, holds, literal
from calcengine.core.functions import total
from calcengine.methods.continuous_girder.inputs.girder import GirderInput
from calcengine.methods.continuous_girder.inputs.section import RigidityInput, SectionInput
from calcengine.methods.continuous_girder.mechanics.model import THEORIES, Girder, Rigidity, Theory
from calcengine.methods.materials import Concrete, Steel

from .bearings import Bearings, read_bearings
from .box import Box, box_section
from .dimensions import read_dimensions

_ = catalogue(__file__)


THEORY_NAMES: dict[Theory, Text] = {
    "curved-bar": _("Curved bar"),
    "shear": _("With web shear"),
    "full": _("With shear lag and warping"),
    "refined": _("Refined theory"),
}
_MOST_ANGLE, _USUAL_ANGLE = 170, 90  # degrees, of one span
_FEWEST_DIAPHRAGMS = 3
_SHORTEST_SPAN = 1e-4  # of the girder's length


@dataclass(frozen=True)
class Layout:
    """What every part of the chapter needs. `girder` has the rigidities of the chosen theory."""

    girder: Girder
    theory: Theory
    spans: Step
    radius: Step | None
    angles: Step | None
    rigidities: dict[str, Step]
    box: Box | None
    bearings: Bearings
    by_series: bool
    """Whether the paper's series solves it, and not finite elements."""

    @property
    def varies(self) -> bool:
        """Whether the section changes along the girder."""
        return bool(self.box and self.box.varies)

    @property
    def uses(self) -> list[Step]:
        """The steps that define the structure under the chosen theory."""
        kept = {"curved-bar": ("EI", "GJ"), "shear": ("EI", "GJ", "GA")}.get(self.theory, self.rigidities)
        section = self.box.steps if self.box and not self.by_series else map(self.rigidities.get, kept)
        return [self.spans, *filter(None, [self.radius, *section]), *self.bearings.steps]

    @property
    def reading(self) -> list[Step]:
        """The further steps that turn the solver's results into bearing forces and stresses."""
        found = [self.bearings.spacing] if self.bearings.spacing else []
        if self.box and self.by_series:
            o, slabs, torsion = self.box.outline, self.box.slabs, self.box.torsion
            found += [o.B, o.h_w, o.t_w, slabs.h, slabs.y_c, self.box.y_d, slabs.I, torsion.omega_max, torsion.I_omega]
        return found + (self.box.listed if self.box else [])

    @property
    def simpler(self) -> tuple[Theory, ...]:
        """The theories that keep less than the chosen one."""
        return THEORIES[: THEORIES.index(self.theory)]

    @property
    def distinct(self) -> list[Theory]:
        """The theories up to the chosen one, without those that a simpler or the chosen one merely repeats."""
        seen = set() if self.girder.refined else {self.girder.rigidity.kept}
        found = []
        for theory in self.simpler:
            if (kept := self.girder.rigidity.under(theory).kept) not in seen:
                seen.add(kept)
                found.append(theory)
        return [*found, self.theory]

    def name_of(self, theory: Theory) -> Text:
        """A theory's name, or that of the simpler one that it comes down to for want of rigidities."""
        if theory == "refined":
            return THEORY_NAMES[theory]
        kept = self.girder.rigidity.under(theory).kept
        return THEORY_NAMES[next(own for own in THEORIES if self.girder.rigidity.under(own).kept == kept)]


def lay_out(calc: Calculation, spec: GirderInput) -> Layout:
    """Record the geometry, the bearings and the section."""
    calc.heading(_("Geometry"))
    spans = _spans(calc, spec.spans)
    supports = np.concatenate([[0.0], np.cumsum(spans.array)])
    radius = calc.input(spec.radius) if spec.radius else None
    angles = _angles(calc, spans, radius) if radius else None
    curvature = 1 / radius.si if radius else 0.0
    bearings = read_bearings(calc, spec, supports, curvature)
    box, theory = None, spec.theory or "full"
    if spec.section and spec.concrete and spec.steel:
        dimensions = read_dimensions(calc, spec.section, supports)
        theory = spec.theory or ("refined" if dimensions.varies else "full")
        materials = Concrete(calc, spec.concrete), Steel(calc, spec.steel)
        box = box_section(calc, spec.section, materials, dimensions, supports, refined=theory == "refined")
        _compare_width(calc, box, spans, radius)
        _compare_bearings(calc, box, bearings)
        _count_diaphragms(calc, spec.section, len(spans.array), curved=bool(radius))
        rigidities = box.rigidities
    else:
        assert spec.rigidity
        if theory == "refined":
            raise calc.refusal("theory", "the refined theory works from a `section`; with `rigidity` use `full`")
        if bearings.single and spec.rigidity.GJ is None:
            raise calc.refusal("rigidity", "a girder with `single_bearings` needs its torsional rigidity, GJ")
        rigidities = _given_rigidities(calc, spec.rigidity, spans, curved=bool(radius))
    calc.setting(_("Theory"), THEORY_NAMES[theory], "theory", default=spec.theory is None)
    rigidity = Rigidity(**{name: step.si for name, step in rigidities.items()})
    girder = Girder(
        tuple(spans.array.tolist()), curvature, rigidity, box.profile if box else None, single_bearings=bearings.offsets
    ).under(theory)
    by_series = not (girder.refined or (box and box.varies) or bearings.single or _needs_elements(spec))
    return Layout(girder, theory, spans, radius, angles, rigidities, box, bearings, by_series)


def _needs_elements(spec: GirderInput) -> bool:
    """Whether some case holds an action that the series does not take."""
    return any(
        case.gradient or case.settlement or any(load.moment or load.settlement for load in case.loads)
        for case in spec.case.values()
    )


def _spans(calc: Calculation, given: Given) -> Step:
    spans = calc.input(given)
    length = calc.step("L", total(spans), _("Length of the girder"), unit="m")
    if spans.array.min() < max(_SHORTEST_SPAN * length.si, 1e-3):
        raise calc.refusal(given, f"a span of {spans.array.min():g} m is too short to be one in a girder of {length}")
    formula = given.expression
    if len(spans.array) == 1 and isinstance(formula, Apply) and not spans.uses and literal(formula) is None:
        calc.warn(
            _(
                "The formula under `spans` gives one span of {length}. For several spans leave out its equals sign, "
                "as in 35+50+35 m.",
                length=length,
            )
        )
    return spans


def _angles(calc: Calculation, spans: Step, radius: Step) -> Step:
    worst = int(spans.array.argmax())
    degrees = math.degrees(spans.array[worst] / radius.si)
    if degrees > _MOST_ANGLE + 1e-9:
        raise calc.refusal(
            "radius",
            f"with a radius of {radius}, span {worst + 1} turns through {degrees:.4g}°. A simply supported span is a "
            f"mechanism at 180°, and this method takes at most {_MOST_ANGLE}°",
        )
    if degrees > _USUAL_ANGLE + 1e-9:
        calc.warn(
            _(
                "Span {span} turns through {angle}°. Beyond {usual}° torsion dominates, and distortion, "
                "which is left out, may matter.",
                span=worst + 1,
                angle=degrees,
                usual=_USUAL_ANGLE,
            )
        )
    return calc.step("Phi", spans / radius, _("Central angle of each span"), unit="rad")


def _compare_bearings(calc: Calculation, box: Box, bearings: Bearings) -> None:
    deck, soffit = box.outline.b_t, box.outline.b_b
    if bearings.levers is not None and bearings.levers.max() > max(deck.si, soffit.si) * (1 + 1e-9):
        calc.warn(
            _(
                "The bearings (bearing_spacing) stand {spacing} m apart, wider than the deck of {width}.",
                spacing=float(bearings.levers.max()),
                width=deck,
            )
        )
    for support, offset in bearings.single.items():
        if abs(offset.si) > soffit.si / 2:
            calc.warn(_("The single bearing of support {support} lies beyond the bottom slab.", support=support + 1))


def _count_diaphragms(calc: Calculation, spec: SectionInput, spans: int, *, curved: bool) -> None:
    counts = calc.input(spec.diaphragms).array if spec.diaphragms else np.zeros(1)
    if spec.diaphragms and len(counts) not in (1, spans):
        raise calc.refusal(
            spec.diaphragms, f"found {len(counts)} values; one, or one for each of the {spans} spans, is expected"
        )
    if curved and counts.min() < _FEWEST_DIAPHRAGMS:
        calc.warn(
            _(
                "A span of this curved girder has fewer than three diaphragms, or section.diaphragms does not say. "
                "Distortion is left out, and with few diaphragms the corner stresses can be a third too low."
            )
        )


def _compare_width(calc: Calculation, box: Box, spans: Step, radius: Step | None) -> None:
    width = max(box.outline.b_t.si, box.outline.b_b.si)
    if radius and radius.si <= width / 2:
        raise calc.refusal(
            "radius", f"found {radius}; the slabs, {width:g} m wide, would reach the centre of the curve"
        )
    if radius and radius.si < 4 * width:
        calc.warn(_("The radius is less than four times the girder's width; the theory takes the width as small."))
    if spans.array.min() < width:
        calc.warn(_("A span is shorter than the girder is wide; beam theory may not hold there."))


def _given_rigidities(calc: Calculation, spec: RigidityInput, spans: Step, *, curved: bool) -> dict[str, Step]:
    if curved and spec.GJ is None:
        raise calc.refusal("rigidity", "a girder with a radius needs its torsional rigidity, GJ")
    found = {name: calc.input(given) for name, given in spec if given}
    if spec.EI_1 and not holds(found["EI_1"] ** 2 < (1 - 1e-6) * found["EI"] * found["EI_2"]):
        raise calc.refusal(spec.EI_1, f"found {found['EI_1']}; no section has EI_1² as large as EI·EI_2")
    if spec.GI_rho and holds(found["GI_rho"] < found["GJ"]):
        raise calc.refusal(spec.GI_rho, f"found {found['GI_rho']}; it cannot be less than GJ, {found['GJ']}")
    if spec.GA and found["GA"].si * spans.array.max() ** 2 > 1e11 * found["EI"].si:
        raise calc.refusal(spec.GA, f"found {found['GA']}, which is as good as rigid; leave GA out instead")
    for name in ("GJ", "EI_2", "GI_rho"):
        if name in found and not 1e-7 <= found[name].si / found["EI"].si <= 1e7:
            raise calc.refusal(f"rigidity.{name}", f"found {found[name]}, over 10⁷ times from EI; check the units")
    return found
