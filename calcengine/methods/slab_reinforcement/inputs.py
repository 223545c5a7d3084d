"""The keys of a `slab-reinforcement` chapter, and the grades of its bars."""

from typing import Annotated, ClassVar, Literal, NamedTuple

from pydantic import Field, model_validator

from calcengine.core import Given, InputError, Inputs, catalogue, option, quantity
from calcengine.methods.materials import ConcreteInput, one_of

from .marks import read_mark

_ = catalogue(__file__)

MOMENT = "kN*m/m"
AREA = "mm^2/m"


class RebarGrade(NamedTuple):
    """The design strength in MPa (JTG 3362, 3.2.3), ξ_b for each of `XI_B_UP_TO` (5.2.1), E_s and C_1 (6.4.3)."""

    f_sd: float
    xi_b: tuple[float, float, float]
    E: float = 200_000
    C_1: float = 1.0


XI_B_UP_TO = (50, 60, 70)
"""The highest concrete grade of each column of the code's table. It has no value for bars in C75 or C80."""
REBAR = {
    "HPB300": RebarGrade(250, (0.58, 0.56, 0.54), 210_000, 1.4),
    "HRB400": RebarGrade(330, (0.53, 0.51, 0.49)),
    "HRB500": RebarGrade(415, (0.49, 0.47, 0.46)),
}


class Environment(NamedTuple):
    """The least cover for a life of 100 years (JTG 3362, 9.1.1), and the widest crack (6.4.2), in mm."""

    cover: float
    crack: float


Face = Literal["top", "bottom"]
EnvironmentName = Literal["I", "II", "III", "IV", "V", "VI", "VII"]
ENVIRONMENTS: dict[EnvironmentName, Environment] = {
    "I": Environment(20, 0.2),
    "II": Environment(30, 0.2),
    "III": Environment(35, 0.15),
    "IV": Environment(30, 0.15),
    "V": Environment(30, 0.1),
    "VI": Environment(35, 0.15),
    "VII": Environment(35, 0.2),
}
F_SD = _("Design tensile strength of the bars")
XI_B = _("Limiting relative depth of the compression zone")
E_S = _("Elastic modulus of the bars")
C_1 = _("Factor for the surface of the bars")
W_LIMIT = _("Limit of the crack width")


class RebarInput(Inputs):
    """A grade, or a design strength, or both."""

    shorthand: ClassVar[str] = "grade"

    grade: Annotated[str, one_of(REBAR, "E")] | None = option("Grade: HPB300, HRB400 or HRB500", default=None)
    f_sd: Given | None = quantity("f_sd", F_SD, "MPa", default=None, at_least=100, at_most=1000, usual=(190, 550))
    E: Given | None = quantity("E_s", E_S, "MPa", default=None, above=0, usual=(190_000, 210_000))


class BarsInput(Inputs):
    """The chosen bars, in one layer: a drawing's mark, or a diameter and a spacing."""

    shorthand: ClassVar[str] = "mark"

    mark: str | None = option("The bars as a drawing writes them, such as Φ20@100", default=None)
    diameter: Given = quantity("d", _("Diameter of the bars"), "mm", at_least=1, usual=(6, 50))
    spacing: Given = quantity("s", _("Spacing of the bars"), "mm", above=0, usual=(50, 400))

    @model_validator(mode="before")
    @classmethod
    def _from_mark(cls, data: object) -> object:
        table = data if isinstance(data, dict) else {"mark": data}
        if "mark" not in table:
            return table
        if table.keys() & {"diameter", "spacing"}:
            raise InputError("found both a mark and a size; give the mark, or diameter and spacing")
        mark = read_mark(table["mark"])
        return table | {"diameter": mark.diameter, "spacing": mark.spacing}


class LeastSteelInput(Inputs):
    """The constants of JTG 3362, 9.1.12."""

    factor: Given = quantity(
        "k_rho", _("Factor on $f_td$/$f_sd$ for the least steel, in %"), "", default=45, above=1, usual=(25, 70)
    )
    ratio: Given = quantity(
        "rho_0",
        _("Floor of the least steel ratio"),
        "percent",
        default="0.2 %",
        at_least=0,
        at_most=5,
        usual=(0.1, 0.6),
    )


class ServiceInput(Inputs):
    """The moments for the crack width, without impact, and the constants of JTG 3362, 6.4."""

    frequent: Given = quantity(
        "M_s", _("Moment per unit width, frequent combination"), MOMENT, at_least=0, usual=(0, 3000)
    )
    quasi_permanent: Given = quantity(
        "M_l", _("Moment per unit width, quasi-permanent combination"), MOMENT, at_least=0, usual=(0, 3000)
    )
    limit: Given | None = quantity("W_lim", W_LIMIT, "mm", default=None, above=0, at_most=5, usual=(0.05, 0.3))
    surface: Given | None = quantity("C_1", C_1, "", default=None, above=0, usual=(1, 1.4))
    member: Given = quantity("C_3", _("Factor for the kind of member"), "", default=1.15, above=0, usual=(1, 1.2))
    constant: Given = quantity(
        "k_1", _("Constant term of the crack formula's denominator"), "", default=0.36, above=0, usual=(0.28, 0.36)
    )
    slope: Given = quantity(
        "k_2", _("Factor on $rho_te$ in the crack formula"), "", default=1.7, above=0, usual=(1.4, 1.7)
    )


class SlabInput(Inputs):
    """A strip of slab in bending, with tension steel only."""

    moment: Given = quantity(
        "M_d", _("Design moment per unit width, without $gamma_0$"), MOMENT, at_least=0, usual_size=(2, 5000)
    )
    shear: Given | None = quantity(
        "V_d",
        _("Design shear per unit width, without $gamma_0$"),
        "kN/m",
        default=None,
        at_least=0,
        usual_size=(5, 3000),
    )
    service: ServiceInput | None = option("Service moments; with them the crack width is checked", default=None)
    importance: Given = quantity(
        "gamma_0", _("Importance factor"), "", default=1.1, at_least=0.5, at_most=2, usual=(0.9, 1.2)
    )
    environment: EnvironmentName | None = option(
        "Class of environment, which sets the least cover and the widest crack. The default is I", default=None
    )
    depth: Given = quantity("h", _("Depth of the section"), "mm", at_least=10, at_most=10_000, usual=(80, 1500))
    steel_from_face: Given = quantity(
        "a_s", _("Distance from the tension face to the bars' centre"), "mm", at_least=1, usual=(20, 150)
    )
    tension_face: Face | None = option(
        "The face that the bars are at, for the drawing. A moment from a flange chapter sets it", default=None
    )
    concrete: ConcreteInput = option("Concrete: a grade, or f_cd and f_td")
    rebar: RebarInput = option("Steel of the bars: a grade, or f_sd")
    bars: BarsInput | None = option("Bars to check; without them only the steel needed is found", default=None)
    xi_b: Given | None = quantity("xi_b", XI_B, "", default=None, above=0, below=0.8, usual=(0.35, 0.65))
    least_steel: Annotated[LeastSteelInput, Field(validate_default=True)] = option("Least tension steel", default={})
