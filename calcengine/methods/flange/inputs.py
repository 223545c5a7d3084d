"""The keys of a `flange` chapter."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calcengine.core import (
    ColumnSpec,
    Given,
    InputError,
    Inputs,
    Measure,
    TableFile,
    UserWords,
    catalogue,
    limits,
    option,
    quantity,
    table_file,
)
from calcengine.methods.materials import ConcreteInput, SteelInput
from calcengine.methods.shared import CorrugationInput

_ = catalogue(__file__)

Variable = Literal["length", "position", "thickness"]
MethodName = Literal["fitted", "fit", "code", "commentary", "plate", "box"]

_AXLES = 20
_STUDIED = 10


class EdgeBeamInput(Inputs):
    """A solid rectangular beam along the tip."""

    width: Given = quantity("b_e", _("Width of the edge beam"), "m", at_least=0.01, at_most=5, usual=(0.1, 0.8))
    depth: Given = quantity("h_e", _("Depth of the edge beam"), "m", at_least=0.01, at_most=5, usual=(0.15, 1.2))


class PatchInput(Inputs):
    """The loaded rectangle on the top of the slab, after any spreading through the surfacing."""

    across: Given = quantity("b_x", _("Loaded size across the bridge"), "m", at_least=0.001, usual=(0.05, 4))
    along: Given = quantity("b_y", _("Loaded size along the bridge"), "m", at_least=0.001, at_most=100, usual=(0.05, 8))


class LoadInput(Inputs):
    """A downward point load, or a patch. With `box`, a negative `at` is between the webs."""

    force: Given = quantity("P", _("Wheel load"), "kN", above=0, usual=(10, 600))
    at: Given = quantity("x", _("Distance of the load from the root"), "m", at_least=-50, at_most=30, usual=(-14, 8))
    along: Given = quantity(
        "y", _("Place of the load along the bridge"), "m", default="0 m", at_least=-1e4, at_most=1e4, usual=(-30, 30)
    )
    patch: PatchInput | None = option("Loaded rectangle on the slab; without it the load is a point", default=None)


class VehicleInput(Inputs):
    """The vehicle of JTG D60, as near to the kerb as it may stand.

    With `box` it is moved across the deck, and without `abreast` as many stand side by side as the deck holds.
    """

    kerb_from_tip: Given = quantity(
        "d_k", _("Distance from the tip to the face of the kerb"), "m", at_least=0, usual=(0, 4)
    )
    axles: Literal["rear", "all"] | None = option(
        "Axles to place: the last two, or all. The default is rear, or all where axle_loads is given", default=None
    )
    abreast: Given = quantity(
        "n_v", _("Vehicles abreast"), "", default=1, at_least=1, at_most=8, whole=True, usual=(1, 8)
    )
    axle_loads: Given = quantity(
        "P_a",
        _("Axle loads, front to rear"),
        "kN",
        default="[30, 120, 120, 140, 140] kN",
        above=0,
        most=_AXLES,
        usual=(20, 400),
    )
    axle_spacings: Given = quantity(
        "s_a", _("Axle spacings"), "m", default="[3, 1.4, 7, 1.4] m", above=0, at_most=100, most=_AXLES, usual=(0.9, 15)
    )
    track: Given = quantity("s_w", _("Track of the wheels"), "m", default="1.8 m", above=0, usual=(1.2, 4))
    gap: Given = quantity(
        "s_v", _("Distance between the wheels of two vehicles"), "m", default="1.3 m", above=0, usual=(0.6, 3)
    )
    to_kerb: Given = quantity(
        "e_k", _("Distance from the outer wheel to the kerb"), "m", default="0.5 m", at_least=0, usual=(0.25, 1.5)
    )
    wheel_across: Given = quantity(
        "b_1", _("Wheel contact, across the bridge"), "m", default="0.6 m", at_least=0.01, usual=(0.2, 1.2)
    )
    wheel_along: Given = quantity(
        "a_1", _("Wheel contact, along the bridge"), "m", default="0.2 m", at_least=0.01, at_most=10, usual=(0.1, 0.8)
    )


class SurfacingInput(Inputs):
    """Surfacing from the root outwards. Without `width` it reaches the vehicle's kerb, or else the tip."""

    thickness: Given = quantity(
        "h", _("Thickness of the surfacing"), "m", at_least=0, at_most=2, usual_size=(0.03, 0.28)
    )
    unit_weight: Given = quantity(
        "gamma_p", _("Unit weight of the surfacing"), "kN/m^3", default="24 kN/m^3", above=0, usual=(18, 27)
    )
    width: Given | None = quantity(
        "l_p", _("Width of the surfacing, from the root"), "m", default=None, above=0, usual=(0.4, 8)
    )


class BarrierInput(Inputs):
    """The barrier, and whatever else weighs on the flange along a line."""

    weight: Given = quantity("g_b", _("Weight of the barrier"), "kN/m", at_least=0, usual_size=(0.5, 40))
    at: Given = quantity("x_b", _("Distance of the barrier's centroid from the root"), "m", at_least=0, usual=(0.4, 8))


class FactorsInput(Inputs):
    """Factors of the combinations. The importance factor is not among them.

    Without `lane`, a `vehicle` takes the code's factor (1.2 for one), and `loads` take 1.
    """

    dead: Given = quantity("gamma_G", _("Partial factor for dead load"), "", default=1.2, above=0, usual=(1, 1.4))
    vehicle: Given = quantity("gamma_Q", _("Partial factor for the vehicle"), "", default=1.8, above=0, usual=(1, 2))
    impact: Given = quantity("mu", _("Impact factor"), "", default=0.3, at_least=0, below=1, usual_size=(0.05, 0.45))
    lane: Given | None = quantity("xi", _("Lane factor"), "", default=None, above=0, usual=(0.5, 1.3))
    frequent: Given = quantity(
        "psi_f", _("Frequent-value factor for the vehicle"), "", default=0.7, above=0, at_most=1, usual=(0.5, 1)
    )
    quasi_permanent: Given = quantity(
        "psi_q",
        _("Quasi-permanent-value factor for the vehicle"),
        "",
        default=0.4,
        at_least=0,
        at_most=1,
        usual=(0.2, 0.7),
    )


class CodeInput(Inputs):
    """Constants of JTG 3362, 4.2.5 and its commentary."""

    limit: Given = quantity(
        "l_c_max", _("Largest $l_c$ for the code rule"), "m", default="2.5 m", above=0, usual=(1.5, 5)
    )
    coefficients: Given = quantity(
        "A_t",
        _("Commentary's coefficient A′ at $x$/$L$ = ¼, ½, ¾ and 1"),
        "",
        default=[1.07, 1.17, 1.3, 1.53],
        above=0,
        most=4,
        usual=(0.5, 2.5),
    )


_X_HEADINGS = ("L", "t2", "t_2", "length", "position", "distance", "thickness", "长度", "荷载位置", "位置", "厚度")
_FIT_COLUMNS = (
    ColumnSpec(
        "x",
        Measure("x_r", _("Variable of the given table"), "m", above=0, usual=(0.1, 10)),
        (*_X_HEADINGS, "悬臂长度"),
    ),
    ColumnSpec(
        "a",
        Measure("a", _("Width in the given table"), "m", above=0, usual=(0.5, 30)),
        ("width", "effective width", "宽度", "分布宽度", "有效分布宽度", "荷载有效分布宽度"),
    ),
)


class FitInput(Inputs):
    """The user's own widths, to be fitted with a parabola."""

    table: TableFile = table_file("Table with the columns x and a", _FIT_COLUMNS)
    variable: Variable = option("What x is: the overhang, the load's distance from the root, or the root thickness")


class BoxInput(Inputs):
    """The single cell that carries this flange on both sides. The flange's root is then the web's centre line."""

    span: Given = quantity(
        "L_s", _("Span between diaphragms or supports"), "m", at_least=1, at_most=300, usual=(10, 150)
    )
    web_spacing: Given = quantity(
        "b_0", _("Distance between the webs' centres"), "m", at_least=0.5, at_most=50, usual=(1.5, 14)
    )
    depth: Given = quantity(
        "h_b", _("Distance between the slabs' mid-planes"), "m", at_least=0.1, at_most=30, usual=(0.7, 12)
    )
    slab_thickness: Given = quantity(
        "t_s", _("Thickness of the slab between the webs"), "m", at_least=0.01, at_most=30, usual=(0.15, 0.8)
    )
    fillet: Given = quantity(
        "b_f", _("Length of the fillet, from the web's centre"), "m", default="0 m", at_least=0, usual_size=(0.25, 3)
    )
    bottom_thickness: Given = quantity(
        "t_b", _("Thickness of the bottom slab"), "m", at_least=0.01, at_most=30, usual=(0.15, 1.8)
    )
    web_thickness: Given = quantity("t_w", _("Thickness of a web"), "mm", at_least=1, at_most=30_000, usual=(6, 1500))
    corrugation: CorrugationInput | None = option("Wave of steel webs; without it they are concrete", default=None)
    steel: SteelInput | None = option("Steel of corrugated webs: a grade, or E and nu", default=None)

    @model_validator(mode="after")
    def _one_kind_of_web(self) -> Self:
        if bool(self.corrugation) != bool(self.steel):
            raise InputError("corrugated webs need both corrugation and steel; concrete webs take neither")
        return self


class CurveInput(Inputs):
    """One flange of a study, and other widths to set beside its own."""

    ratio: Given = quantity("r", _("Thickness ratio"), "", at_least=0.2, at_most=10, usual=(1, 5))
    edge_beam: bool = option("Whether it has the chapter's edge beam", default=False)
    widths: Given | None = quantity(
        "a_ref", _("Reference width"), "m", default=None, above=0, most=_STUDIED, usual=(0.5, 30)
    )


class StudyInput(Inputs):
    """The width of the whole box under one point load, as one size varies."""

    variable: Variable = option("What varies: the overhang, the load's distance from the root, or the root thickness")
    values: Given = quantity(
        "x", _("Value of the variable"), "m", at_least=0.1, at_most=30, most=_STUDIED, usual=(0.1, 8)
    )
    curves: list[CurveInput] = option("The flanges, each with its ratio t_2/t_1", most=6)
    source: UserWords = option("Where the reference widths come from", default="")


class FlangeInput(Inputs):
    """A cantilever flange under either `loads` or a `vehicle`."""

    length: Given = quantity(
        "L", _("Overhang, from the face of the web"), "m", at_least=0.1, at_most=30, usual=(0.5, 8)
    )
    root_thickness: Given = quantity("t_2", _("Thickness at the root"), "m", at_least=0.01, at_most=5, usual=(0.12, 1))
    tip_thickness: Given = quantity("t_1", _("Thickness at the tip"), "m", at_least=0.01, at_most=5, usual=(0.06, 0.6))
    edge_beam: EdgeBeamInput | None = option("Beam along the tip", default=None)
    concrete: ConcreteInput = option("Concrete: a grade, or E and nu")
    loads: list[LoadInput] = option("Wheel loads, as points or patches", default=[], most=limits.LOADS)
    vehicle: VehicleInput | None = option("The JTG D60 vehicle, instead of loads", default=None)
    surfacing: SurfacingInput | None = option("Surfacing; a vehicle needs it", default=None)
    barrier: BarrierInput | None = option("Barrier", default=None)
    factors: Annotated[FactorsInput, Field(validate_default=True)] = option("Load factors", default={})
    code: Annotated[CodeInput, Field(validate_default=True)] = option("Constants of the code rule", default={})
    fit: FitInput | None = option("A table of your own widths to fit", default=None)
    box: BoxInput | None = option("The whole box; with it the slab between the webs is solved too", default=None)
    study: list[StudyInput] = option("Families of widths from the whole box", default=[], most=3)
    design_method: MethodName | None = option("Method for m_design, instead of the box or the largest", default=None)

    @model_validator(mode="after")
    def _one_loading(self) -> Self:
        if bool(self.loads) == bool(self.vehicle):
            raise InputError(f"found {'both' if self.loads else 'neither'} of loads and vehicle; give one of them")
        if self.vehicle and not self.surfacing:
            raise InputError('a vehicle needs surfacing; for a bare deck write surfacing = { thickness = "0 m" }')
        if self.study and not self.box:
            raise InputError("a study solves the whole box; give box")
        return self

    @property
    def is_combined(self) -> bool:
        """Whether the chapter goes on to the dead load and the factored moment."""
        return bool(self.surfacing or self.barrier or "factors" in self.model_fields_set)
