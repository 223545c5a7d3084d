"""The tables of a section that varies along the girder."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calcengine.core import Array, Calculation, Results, Step, Words, catalogue, column, joined
from calcengine.methods.continuous_girder.inputs.section import SIZES
from calcengine.methods.continuous_girder.mechanics.profile import FromPiers, PowerLaw, Profile, Sections
from calcengine.methods.continuous_girder.mechanics.solution import first_peak

from .dimensions import Dimensions

_ = catalogue(__file__)

_DIVISIONS = 10


@dataclass(frozen=True)
class Listed:
    """The sections that the tables list.

    `rows`, counting from 1, are those that repeat no earlier one, and the longest span's start and middle.
    """

    results: Results
    z: Array
    sections: Sections
    position: Step
    sizes: dict[str, Step]
    rows: list[int]
    deepest: int

    def pick(self) -> dict[str, Step]:
        """Record the varying dimensions of the deepest section."""
        return {
            symbol: self.results.result(
                f"deepest.{symbol}",
                step.array[self.deepest],
                _("{what}, at the deepest section", what=step.description),
                unit=step.unit,
            )
            for symbol, step in self.sizes.items()
        }


def tabulate_dimensions(
    chapter: Calculation, profile: Profile, dimensions: Dimensions, supports: Array, uses: Sequence[Step]
) -> Listed:
    """Record the dimensions that vary, at the tenth points of each span and wherever they kink."""
    calc, hair = chapter.scope("profile"), 1e-9 * supports[-1]
    calc.heading(_("Sections along the girder"))
    shapes = [shape.shape if isinstance(shape, FromPiers) else shape for shape in dimensions.shapes.values()]
    curved, sentences = any(isinstance(shape, PowerLaw) for shape in shapes), list[Words]()
    if curved:
        sentences.append(
            _(
                "Along a haunch, a dimension $D$ follows the curve below. $x_p$ is the distance from the nearest inner "
                "support, $D_p$ is the dimension at the piers, $D_s$ is that in the spans, and $p$ is its power."
            )
        )
    if dimensions.has_stations:
        sentences.append(_("Between two stations, a dimension follows a straight line."))
    sentences.append(_("The constants of every section are found by the same formulas as those of the deepest."))
    results = calc.procedure(
        "dimensions",
        _("Dimensions and constants of the sections"),
        uses=uses,
        method=joined(sentences, " ", ""),
        equations=["D = D_s + (D_p - D_s) * (1 - (x_p - l_p) / (l_h - l_p))^p"] if curved else [],
    )
    z = np.concatenate([profile.kinks, *(np.linspace(*span, _DIVISIONS + 1) for span in pairwise(supports))])
    z = np.sort(z[(z > -hair) & (z < supports[-1] + hair)])
    z = z[np.diff(z, prepend=-1.0) > 2 * hair]
    sections = Sections(profile, np.minimum(z + hair / 1000, supports[-1] - hair / 1000))
    position = results.result("z", z, _("Distance from the first support"), unit="m", show=False)
    sizes = {
        size.symbol: results.result(size.symbol, getattr(sections, size.symbol), size.words, unit=size.unit, show=False)
        for size in SIZES.values()
        if size.symbol not in dimensions.constants
    }
    table = np.array([step.array for step in sizes.values()]).T
    rows = sorted(np.unique(table.round(6), axis=0, return_index=True)[1] + 1)
    deepest = rows[first_peak(sections.depth[np.subtract(rows, 1)])] - 1
    longest = supports[first_peak(np.diff(supports)) :][:2]
    landmarks = [int(np.abs(z - place).argmin()) + 1 for place in (longest[0], longest.mean())]
    return Listed(results, z, sections, position, sizes, sorted({*rows, *landmarks}), deepest)


def tabulate_constants(chapter: Calculation, listed: Listed, *, refined: bool) -> list[Step]:
    """Record and return the constants of the listed sections."""
    results, s = listed.results, listed.sections
    torsion = s.torsion(refined=refined)
    constants = {
        name: results.result(name, values, words, unit=unit, show=False)
        for name, values, words, unit in (
            ("y_c", s.y_c, _("Depth of the centroid below the top face"), "m"),
            ("I_y", s.I, _("Second moment of area of the slabs"), "m^4"),
            ("S", s.S, _("First moment of the top slab"), "m^3"),
            ("I_d", torsion["I_d"], _("Torsion constant (Bredt)"), "m^4"),
            ("I_omega", torsion["I_omega"], _("Warping constant of the slabs"), "m^6"),
            ("g", s.weight, _("Self-weight, without diaphragms"), "kN/m"),
        )
    }
    chapter.table(
        _("Sections along the girder"),
        [column("", step) for step in (listed.position, *listed.sizes.values(), *constants.values())],
        rows=listed.rows,
        note=_(
            "Sections that repeat earlier ones are left out. Where the webs change, the row holds the section just "
            "after."
        ),
    )
    return list(constants.values())
