"""What the parts of the chapter hand to one another."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calcengine.core import Array, Source, Step, Term, Words, catalogue
from calcengine.core.functions import total

from .inputs import MethodName
from .mechanics.plate import Patches

_ = catalogue(__file__)

MOMENT = "kN*m/m"
PAPER = Source(
    _("Flange paper"),
    _(
        "Effective load distribution width of long-cantilever concrete box girder flanges (in Chinese). The copy used "
        "names no authors and no year."
    ),
)


@dataclass(frozen=True)
class Flange:
    """The overhang, the thicknesses at the root and the tip, and the edge beam's width and depth."""

    L: Step
    t_2: Step
    t_1: Step
    edge_beam: tuple[Step, Step] | None


class Sizes(NamedTuple):
    """The sides of a loaded rectangle, across the bridge and along it."""

    across: Step
    along: Step


@dataclass(frozen=True)
class Loads:
    """Single steps for one load, list steps for several. `sizes` is None if all are points.

    Where vehicles were placed, the first `outer_vehicle` loads are the wheels of the one at the kerb.
    """

    P: Step
    x: Step
    y: Step
    sizes: Sizes | None
    outer_vehicle: int = 0

    @property
    def count(self) -> int:
        """How many loads there are."""
        return len(self.P.array)

    @property
    def steps(self) -> list[Step]:
        """Every step that describes them."""
        return [self.P, self.x, self.y, *(self.sizes or ())]

    @property
    def patches(self) -> Patches:
        """The same loads in SI floats."""
        across, along = (size.array for size in self.sizes) if self.sizes else np.zeros((2, self.count))
        return Patches(self.P.array, self.x.array, self.y.array, across, along)

    @property
    def worked(self) -> int | None:
        """The load for which a formula is worked in print: the one with the largest moment about the root."""
        return int(np.argmax(np.round(self.P.array * self.x.array, 6))) + 1 if self.count > 1 else None

    def numbers(self) -> list[str]:
        """A label for each row of a table."""
        return [str(n + 1) for n in range(self.count)]

    def sum(self, term: Term) -> Term:
        """Σ over the loads, where there are several."""
        return total(term) if self.count > 1 else term


class WholeVehicle(NamedTuple):
    """The wheels of every axle, where only some are placed, and the steps that they come from."""

    patches: Patches
    uses: list[Step]


@dataclass(frozen=True)
class Outcome:
    """What one method gives. `status` says whether it applies; `curve` is its moment along the root.

    `remark` is printed after the table of the methods.
    """

    name: MethodName
    title: Words
    status: Words
    applies: bool = False
    a: Step | None = None
    m_root: Step | None = None
    curve: tuple[Array, Array] | None = None
    remark: Words = ""


def block(centre: float, a: Step, m_root: Step) -> tuple[Array, Array]:
    """The curve of a method that gives only a width: the peak moment, even over that width."""
    return centre + a.si / 2 * np.array([-1.0, -1, 1, 1]), m_root.si * np.array([0.0, 1, 1, 0])


def stations(loads: Loads) -> Array:
    """Places along the root at which a smooth curve is drawn."""
    patches = loads.patches
    margin = 2.2 * patches.x.max() + patches.along.max()
    return np.union1d(np.linspace(patches.y.min() - margin, patches.y.max() + margin, 180), patches.y)
