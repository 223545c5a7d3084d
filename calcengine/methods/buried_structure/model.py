"""Solves the plane-strain model, and says what it is."""

from dataclasses import dataclass

from calcengine.core import Calculation, Results, Step, Words, catalogue

from .figures import mesh_drawing
from .inputs import Culvert
from .loads import Loads
from .mechanics.loading import Cases, analyse
from .mechanics.mesh import Mesh, mesh
from .mechanics.site import Wall
from .structure import Structure

_ = catalogue(__file__)

MOST_UNKNOWNS = 100_000


def interface_name(interface: str) -> Words:
    """`bonded` or `slip`, in words."""
    return _("bonded") if interface == "bonded" else _("slipping")


def case_name(case: str) -> Words:
    """A load case, in words."""
    return {"fill": _("fill"), "strip": _("strip load"), "vehicle": _("vehicle"), "total": _("fill and strip load")}[
        case
    ]


@dataclass(frozen=True)
class Model:
    """The solved model. `cases` holds the effects by interface, and `results` records what is taken from them."""

    built: Structure
    loads: Loads
    n: Step
    mesh: Mesh
    cases: dict[str, Cases]
    results: Results
    phi: Step

    @property
    def steps(self) -> list[Step]:
        """All that the model reads."""
        return [*self.built.steps, *self.loads.steps, self.n]

    def again(self, grid: Mesh, wall: Wall) -> dict[str, Cases]:
        """The same cases with another mesh or another wall."""
        return _solve(self.built, self.loads, list(self.cases), grid, wall)


def interface_heading(model: Model, interface: str) -> Words:
    """For a column or a curve. Where there is only one interface, it needs no name."""
    if len(model.cases) == 1:
        return ""
    return _("Bonded") if interface == "bonded" else _("Slipping")


def solve_model(calc: Calculation, spec: Culvert, built: Structure, loads: Loads) -> Model:
    """Mesh the soil, and solve each case with each interface."""
    n = calc.input(spec.divisions)
    grid = mesh(built.site, round(n.si))
    if grid.unknowns > MOST_UNKNOWNS:
        raise calc.refusal(
            spec.divisions,
            f"the mesh has {grid.unknowns} unknowns, past the limit of {MOST_UNKNOWNS}; "
            "use fewer divisions, thicker lifts or a smaller half_width",
        )
    interfaces: list[str] = ["bonded", "slip"] if spec.interface == "both" else [spec.interface]
    cases = _solve(built, loads, interfaces, grid, built.wall)

    calc.heading(_("Model of the wall in its soil"))
    results = calc.procedure(
        "model",
        _("Plane-strain finite elements"),
        uses=[*built.steps, *loads.steps, n],
        method=_method(built, loads),
        equations=["K_j * v_j = Q_j", "u = sum(v_j)"] if built.lift else [],
    )
    results.result("lifts", len(built.site.levels()) - 1, _("Number of lifts"), unit="", symbol="n_f")
    results.result("elements", len(grid.triangles), _("Number of soil elements"), unit="", symbol="n_e")
    results.result("unknowns", grid.unknowns, _("Number of unknowns"), unit="", symbol="n_u")
    phi = results.result("phi", grid.angles, _("Angle from the crown"), unit="deg", show=False)
    calc.figure(_("The right half of the mesh; the left half mirrors it"), mesh_drawing(grid), height=75)
    return Model(built, loads, n, grid, cases, results, phi)


def _solve(built: Structure, loads: Loads, interfaces: list[str], grid: Mesh, wall: Wall) -> dict[str, Cases]:
    strip = loads.strip.strip if loads.strip else None
    vehicle = loads.traffic.vehicle if loads.traffic else None
    return {name: analyse(grid, built.soil, wall, strip, vehicle, slip=name == "slip") for name in interfaces}


def _method(built: Structure, loads: Loads) -> Words:
    if built.site.is_pipe:
        base = _("The pipe lies on weightless ground of the same soil, three radii deep and held underneath.")
    else:
        base = _("The soil and the feet stand on a rigid base.")
    if built.lift:
        filling = _(
            "The whole wall stands from the first lift, and its weight acts then. Each lift $j$ is added unstressed: "
            "$K_j$ is the stiffness with it, $Q_j$ is its weight alone, and $v_j$ is the movement that it adds to "
            "the total movement $u$."
        )
    else:
        filling = _("The weight of the wall and of all the fill acts at once.")
    method = _(
        "The wall is modelled by straight beams, and the soil by six-node triangles that grow away from it. The sides "
        "cannot move horizontally. {base} {filling} Loads on the surface are solved with all the soil in place.",
        base=base,
        filling=filling,
    )
    if loads.traffic:
        return _("{method} The five axles cross the model together, both ways, in steps of 0.1 m.", method=method)
    return method
