"""A single-cell box whose depth and thicknesses vary along the girder, and its constants at any section."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from calcengine.core import Array
from calcengine.methods.shared import BoxSections


class Dimension(Protocol):
    """A dimension of the section, as a function of the distance from the first support."""

    @property
    def kinks(self) -> Array:
        """Where it, or its slope, may jump."""

    def at(self, z: Array) -> tuple[Array, Array]:
        """Its values and its slopes."""


@dataclass(frozen=True)
class Tabled:
    """Straight lines between stations, and level beyond them. Two stations at one place make a step."""

    stations: Array
    values: Array

    @classmethod
    def constant(cls, value: float) -> "Tabled":
        """The same value everywhere."""
        return cls(np.zeros(1), np.array([value]))

    @property
    def kinks(self) -> Array:
        """The stations."""
        return self.stations

    def at(self, z: Array) -> tuple[Array, Array]:
        """Its values and its slopes."""
        runs = np.diff(self.stations)
        slopes = np.pad(np.diff(self.values) / np.where(runs > 0, runs, np.inf), 1)
        after = np.searchsorted(self.stations, z, side="right")
        before = np.maximum(after - 1, 0)
        return self.values[before] + slopes[after] * (z - self.stations[before]), slopes[after]


@dataclass(frozen=True)
class PowerLaw:
    """`pier` up to `level`, `span` beyond `length`, and a power of the distance to `length` between them."""

    pier: float
    span: float
    power: float
    length: float
    level: float

    @property
    def kinks(self) -> Array:
        """The two ends of the curve."""
        return np.array([self.level, self.length])

    def at(self, z: Array) -> tuple[Array, Array]:
        """Its values and its slopes."""
        run, rise = self.length - self.level, self.pier - self.span
        left = np.clip((self.length - z) / run, 0, 1)
        slope = np.where((left > 0) & (z >= self.level), -rise * self.power * left ** (self.power - 1) / run, 0.0)
        return self.span + rise * left**self.power, slope


@dataclass(frozen=True)
class FromPiers:
    """A dimension that is measured from the nearest inner support."""

    shape: Dimension
    piers: Array

    @property
    def kinks(self) -> Array:
        """The shape's on both sides of each pier, and the places where the nearest pier changes."""
        reach = np.concatenate([self.shape.kinks, -self.shape.kinks])
        z = np.add.outer(self.piers, reach)
        own = np.abs(z - self._nearest(z)) >= np.abs(reach) * (1 - 1e-9)
        return np.concatenate([z[own], (self.piers[:-1] + self.piers[1:]) / 2])

    def _nearest(self, z: Array) -> Array:
        return np.asarray(self.piers[np.searchsorted((self.piers[:-1] + self.piers[1:]) / 2, z)])

    def at(self, z: Array) -> tuple[Array, Array]:
        """Its values and its slopes."""
        beyond = z - self._nearest(z)
        value, slope = self.shape.at(np.abs(beyond))
        return value, np.where(beyond < 0, -slope, slope)


@dataclass(frozen=True)
class Profile:
    """The box along the girder. `folded` is a web's developed length over its projected length."""

    b_t: float
    b_b: float
    B: float
    t_t: Dimension
    t_b: Dimension
    h_w: Dimension
    t_w: Dimension
    E_c: float
    G_c: float
    G_e: float
    gamma_c: float
    gamma_s: float
    folded: float

    @property
    def kinks(self) -> Array:
        """Where a dimension, or its slope, may jump. Some may lie off the girder."""
        return np.unique(np.concatenate([own.kinks for own in (self.t_t, self.t_b, self.h_w, self.t_w)]))


class Sections(BoxSections):
    """The box at several places. Each attribute, as each of `BoxSections`, is an array of SI values.

    Attributes:
        B: The distance between the webs.
        y_d: From the centroid down to the bottom face.
        a: S/I. With its slope `a_slope`, the shear flow in both webs is a·V + a_slope·M.
        weight: The weight of a unit length, which acts `weight_offset` outside the axis.
    """

    def __init__(self, profile: Profile, z: Array, curvature: float = 0.0) -> None:
        self._profile = p = profile
        b_t, b_b, self.B = (np.full(np.shape(z), width) for width in (p.b_t, p.b_b, p.B))
        (t_t, dt_t), (t_b, dt_b), (h_w, dh_w) = p.t_t.at(z), p.t_b.at(z), p.h_w.at(z)
        super().__init__(b_t, t_t, b_b, t_b, h_w, p.t_w.at(z)[0])
        self.y_d = self.depth - self.y_c
        self.a = self.S / self.I

        dh = dh_w + (dt_t + dt_b) / 2
        dS = (
            self.A_t * self.A_b / self.A * dh
            + self.h * (self.A_b**2 * p.b_t * dt_t + self.A_t**2 * p.b_b * dt_b) / self.A**2
        )
        dI = (self.A_t * self.t_t * dt_t + self.A_b * self.t_b * dt_b) / 4 + dS * self.h + self.S * dh
        self.a_slope = (dS - self.a * dI) / self.I

        webs = p.gamma_s * 2 * self.t_w * self.h_w * p.folded
        self.weight = p.gamma_c * self.A + webs
        spread = p.gamma_c * (self.A_t * p.b_t**2 + self.A_b * p.b_b**2) / 12 + webs * p.B**2 / 4
        self.weight_offset = curvature * spread / self.weight

    @cached_property
    def _web_rigidity(self) -> Array:
        return self._profile.G_e * 2 * self.t_w * self.h_w

    def shear_strain(self, flow: Array) -> Array:
        """The girder's shear strain, w′ − φ, when the two webs together carry this shear flow."""
        return np.asarray(flow * self.a * self.h_w**2 / self._web_rigidity)

    def rigidities(self, *, refined: bool) -> dict[str, Array]:
        """The fields of `Rigidity`, and `taper`: the refined theory's a′/a."""
        p, lag, torsion = self._profile, self._shear_lag(), self.torsion(refined=refined)
        return {
            "EI": p.E_c * self.I,
            "GJ": p.G_c * torsion["I_d"],
            "GA": self._web_rigidity / (self.a * self.h_w) ** 2 if refined else self._web_rigidity,
            "EI_1": p.E_c * lag["I_s"] * 3 / 4,
            "EI_2": p.E_c * lag["I_s"] * 9 / 14,
            "GA_u": p.G_c * lag["A_u"],
            "EI_omega": p.E_c * torsion["I_omega"],
            "GI_rho": p.G_c * torsion["I_rho"],
            "taper": self.a_slope / self.a if refined else np.zeros_like(self.a),
        }

    def _shear_lag(self) -> dict[str, Array]:
        p, y_t = self._profile, self.y_c - self.t_t / 2
        A_u = np.zeros_like(y_t)
        for width, t, y in ((p.b_t, self.t_t, y_t), (p.b_b, self.t_b, self.h - y_t)):
            parts = [part for part in (p.B / 2, (width - p.B) / 2) if part > 1e-9 * p.B]
            A_u += 3.6 * t * y**2 * sum(1 / part for part in parts)
        return {"I_s": self.S * self.h, "A_u": A_u}

    def torsion(self, *, refined: bool) -> dict[str, Array]:
        """`I_d`, `I_rho`, `I_omega`, `omega_max`, and the sectorial coordinates `omega_web` and `omega_tip` on top."""
        p, h, t_t, t_b = self._profile, self.h, self.t_t, self.t_b
        b_1, b_2, b_3 = p.B / 2, (p.b_t - p.B) / 2, (p.b_b - p.B) / 2
        t_e = self.t_w * p.G_e / p.G_c * (h / self.h_w if refined else 1)
        chi = 2 * p.B * h / (p.B / t_t + p.B / t_b + 2 * h / t_e)
        r_t = (2 * h * t_b * p.b_b**3 + 3 * chi * p.B * (p.b_t**2 - p.b_b**2)) / (2 * (t_t * p.b_t**3 + t_b * p.b_b**3))
        r_b = h - r_t
        top, foot = (r_t - chi / t_t) * b_1, (chi / t_b - r_b) * b_1
        top_tip, foot_tip = top + r_t * b_2, foot - r_b * b_3
        upper = t_t * (b_1 * top**2 + b_2 * (top**2 + top * top_tip + top_tip**2))
        lower = t_b * (b_1 * foot**2 + b_3 * (foot**2 + foot * foot_tip + foot_tip**2))
        return {
            "I_d": 2 * p.B * h * chi,
            "I_rho": p.B * (t_t * r_t**2 + t_b * r_b**2) + 2 * h * t_e * b_1**2,
            "I_omega": 2 / 3 * (upper + lower),
            "omega_max": np.abs([top, top_tip, foot, foot_tip]).max(axis=0),
            "omega_web": top,
            "omega_tip": top_tip,
        }
