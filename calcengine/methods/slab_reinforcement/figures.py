"""The section and the forces on it."""

import numpy as np

from calcengine.core import (
    Arrow,
    Calculation,
    Curve,
    DimensionLine,
    Item,
    Label,
    Panel,
    Shape,
    Step,
    as_symbol,
    catalogue,
)

from .inputs import Face
from .section import Section

_ = catalogue(__file__)


def draw_section(calc: Calculation, section: Section, x: Step, tension: Face | None, *, yields: bool) -> None:
    """A piece of the slab beside the stress block of depth `x`. Where the face in tension is not known, it is up."""
    h, up = section.h.si, -1 if tension == "bottom" else 1
    edge, steel, block_end = up * h, up * section.h_0.si, up * x.si
    width, block = 2 * h, 0.35 * h
    face = width + 1.2 * h
    items: list[Item] = [
        Shape([0, width, width, 0], [0, 0, edge, edge]),
        *_bars(section, width, up),
        DimensionLine((0, 0), (0, edge), _("$h$ = {value}", value=section.h), offset=12 * up),
        DimensionLine((width, 0), (width, steel), _("$h_0$ = {value}", value=section.h_0), offset=-12 * up),
        DimensionLine((width, steel), (width, edge), _("$a_s$ = {value}", value=section.a_s), offset=-12 * up),
        Curve([face, face], [0, edge], style="thin", colour=0),
        Shape([face, face + block, face + block, face], [0, 0, block_end, block_end], "load"),
        DimensionLine((face, 0), (face, block_end), as_symbol(x.symbol), offset=8 * up),
        Arrow(
            (face + 2.2 * block, block_end / 2), (face + block, block_end / 2), _("$f_cd$ {x}", x=as_symbol(x.symbol))
        ),
        Arrow((face, steel), (face + 2.2 * block, steel)),
        Label((face + 2.2 * block, steel), _("$f_sd$ $A_s$") if yields else _("$sigma_s$ $A_s$"), "right"),
    ]
    if tension:
        caption = _("The section and its forces at the ultimate limit state")
    else:
        caption = _("The section, tension face up, and its forces at the ultimate limit state")
    calc.figure(caption, Panel(items), height=42)


def _bars(section: Section, width: float, up: int) -> list[Item]:
    """The chosen bars and their spacing, or else the level of the steel. The compression face is at zero height."""
    edge, steel = up * section.h.si, up * section.h_0.si
    if not section.bars:
        return [Curve([0, width], [steel, steel], style="dashed", colour=0)]
    d, s = (size.si for size in section.bars)
    count = int(np.clip(width // s, 1, 40))
    turn = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    centres = width / 2 + s * (np.arange(count) - (count - 1) / 2)
    items: list[Item] = [Shape(at + d / 2 * np.cos(turn), steel + d / 2 * np.sin(turn), "steel") for at in centres]
    if count > 1:
        label = _("$d$ = {d}, $s$ = {s}", d=section.bars[0], s=section.bars[1])
        items.append(DimensionLine((centres[count // 2 - 1], edge), (centres[count // 2], edge), label, offset=8 * up))
    return items
