"""The box as steps."""

from calcengine.core import Calculation, Step, catalogue, holds
from calcengine.core.functions import constant
from calcengine.methods.materials import Steel
from calcengine.methods.shared import corrugation, shear_modulus

from ..inputs import BoxInput, FlangeInput
from ..mechanics.plate import Plate
from ..mechanics.strips import Box, CorrugatedWeb
from ..model import Flange
from .figures import draw_box
from .model import Cell

_ = catalogue(__file__)


def read_box(calc: Calculation, chapter: FlangeInput, flange: Flange, plate: list[Step]) -> Cell:
    """Record the box and draw it. `plate` holds the steps of its flange."""
    spec = chapter.box
    assert spec
    calc.heading(_("Cross-section of the box"))
    calc.assume(
        _(
            "The box is straight and prismatic, on one simple span with rigid diaphragms at its ends and none "
            "between. The wheels stand at mid-span, and both flanges are alike."
        ),
        _(
            "Each wall is modelled by its mid-plane, and the whole deck is taken as one plane. The root is at the "
            "web's centre line, and no moment is reduced to the face of the web."
        ),
    )
    L_s = calc.input(spec.span)
    b_0 = calc.input(spec.web_spacing)
    h_b = calc.input(spec.depth)
    t_s = calc.input(spec.slab_thickness)
    b_f = calc.input(spec.fillet)
    t_b = calc.input(spec.bottom_thickness)
    t_w = calc.input(spec.web_thickness)
    _refuse_fillet(calc, spec, b_f, b_0)
    if holds(L_s < 4 * flange.L) or holds(L_s < 2 * b_0):
        calc.warn(
            _(
                "The span of {span} is short beside the deck's width. The model holds the whole deck rigidly at both "
                "diaphragms, so its moments may be too low.",
                span=L_s,
            )
        )
    if holds(t_s + t_b >= 2 * h_b) or holds(t_w >= b_0):
        calc.warn(_("The walls are so thick that they fill the cell. Check their sizes."))
    _warn_of_web(calc, spec, t_w)
    rigidities = _corrugated(calc, spec, t_w) if spec.corrugation else []
    sizes = [L_s, b_0, h_b, t_s, b_f, t_b, t_w]
    web = CorrugatedWeb(*(step.si for step in rigidities)) if rigidities else None
    model = Box(Plate(*(step.si for step in plate)), L_s.si, b_0.si, h_b.si, t_s.si, b_f.si, t_b.si, t_w.si, web)
    cell = Cell(flange, L_s, b_0, h_b, t_s, b_f, t_b, t_w, model, [*plate, *sizes, *rigidities])
    draw_box(calc, cell)
    return cell


def _refuse_fillet(calc: Calculation, spec: BoxInput, b_f: Step, b_0: Step) -> None:
    """A sliver of a strip beside others would spoil the solution."""
    sliver = constant(20, "mm")
    if not holds(2 * b_f + sliver <= b_0):
        raise calc.refusal(spec.fillet, f"found {b_f}; the two fillets must end before they meet, in a slab of {b_0}")
    if b_f.si and holds(b_f < sliver):
        raise calc.refusal(spec.fillet, f"found {b_f}; at least 20 mm is expected, or 0 m for none")


def _warn_of_web(calc: Calculation, spec: BoxInput, t_w: Step) -> None:
    if spec.corrugation and holds(t_w > constant(50, "mm")):
        calc.warn(_("A corrugated steel web {t} thick is unusual. Check its size and unit.", t=t_w))
    if not spec.corrugation and holds(t_w < constant(140, "mm")):
        calc.warn(_("A web {t} thick is taken as concrete, since no wave and no steel are given.", t=t_w))


def _corrugated(calc: Calculation, spec: BoxInput, t_w: Step) -> list[Step]:
    """The three rigidities of a corrugated web."""
    assert spec.corrugation and spec.steel
    scope = calc.scope("box")
    calc.assume(
        _(
            "A corrugated web bends and stretches up its height and carries shear, but has no stiffness along the "
            "bridge. It is rigidly joined to both slabs."
        )
    )
    steel = Steel(calc, spec.steel, "box.steel")
    E_s = steel.modulus()
    a = calc.input(spec.corrugation.flat, symbol="a_z")
    b = calc.input(spec.corrugation.inclined_run, symbol="b_z")
    d = calc.input(spec.corrugation.depth, symbol="d_z")
    wave = corrugation(scope, spec.corrugation)
    c = wave.inclined
    G_e = shear_modulus(scope, E_s, steel.poisson_ratio(), wave)
    D_w = scope.step(
        "D_w",
        E_s * t_w * d**2 * (3 * a + c) / (12 * (a + b)),
        _("Bending rigidity of a web, up its height"),
        unit="kN*m^2/m",
    )
    K_w = scope.step("K_w", E_s * t_w * (a + c) / (a + b), _("Axial rigidity of a web, up its height"), unit="MN/m")
    S_w = scope.step("S_w", G_e * t_w, _("Shear rigidity of a web"), unit="MN/m")
    return [D_w, K_w, S_w]
