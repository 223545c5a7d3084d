"""The gross section of a box at many places at once, in SI floats: two slabs, and webs that carry only shear."""

from dataclasses import dataclass
from functools import cached_property

from calcengine.core import Array


@dataclass(eq=False)
class BoxSections:
    """The dimensions of several sections, and the properties that `slab_properties` records as steps.

    Attributes:
        b_t: The width of the top slab.
        t_t: The thickness of the top slab.
        b_b: The width of the bottom slab.
        t_b: The thickness of the bottom slab.
        h_w: The clear height of the webs.
        t_w: The thickness of one web.
    """

    b_t: Array
    t_t: Array
    b_b: Array
    t_b: Array
    h_w: Array
    t_w: Array

    @cached_property
    def depth(self) -> Array:
        """From the top face to the soffit."""
        return self.t_t + self.h_w + self.t_b

    @cached_property
    def h(self) -> Array:
        """The distance between the slabs' centres."""
        return self.h_w + (self.t_t + self.t_b) / 2

    @cached_property
    def A_t(self) -> Array:
        """The area of the top slab."""
        return self.b_t * self.t_t

    @cached_property
    def A_b(self) -> Array:
        """The area of the bottom slab."""
        return self.b_b * self.t_b

    @cached_property
    def A(self) -> Array:
        """The area of both slabs."""
        return self.A_t + self.A_b

    @cached_property
    def y_c(self) -> Array:
        """The depth of the centroid below the top face."""
        return self.t_t / 2 + self.A_b * self.h / self.A

    @cached_property
    def S(self) -> Array:
        """The first moment of either slab about the centroid."""
        return self.A_t * self.A_b / self.A * self.h

    @cached_property
    def I(self) -> Array:  # noqa: E743
        """The second moment of area of both slabs."""
        return (self.A_t * self.t_t**2 + self.A_b * self.t_b**2) / 12 + self.S * self.h

    @cached_property
    def lever_arm(self) -> Array:
        """I/S: a moment over the axial force that it puts in each slab."""
        return self.I / self.S
