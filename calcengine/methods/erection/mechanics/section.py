"""The gross sections, with what an analysis by stages needs of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcengine.core import Array
from calcengine.methods.shared import BoxSections


@dataclass(eq=False)
class Sections(BoxSections):
    """Sections with two webs, and the weight `g` of a unit length."""

    g: Array

    @cached_property
    def slab_force(self) -> Array:
        """S/I: the force in either slab under a unit moment."""
        return self.S / self.I

    @cached_property
    def notional_size(self) -> Array:
        """2A/u, with both faces of each slab open to the air."""
        return self.A / (self.b_t + self.b_b)

    def web_flexibility(self, G: float) -> Array:
        """The webs' shear strain times their height, under a unit shear flow in both together."""
        return self.h_w / (G * 2 * self.t_w)

    def stress(self, N: Array, M_c: Array, depth: Array | float) -> Array:
        """The concrete's stress at a depth below the top face, positive in tension."""
        return np.asarray(N / self.A + M_c * (depth - self.y_c) / self.I)
