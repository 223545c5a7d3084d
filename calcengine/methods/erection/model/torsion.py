"""Adds to the straight girder's history what a curve, single bearings or eccentric loads make of it."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from calcengine.core import Array
from calcengine.methods.continuous_girder import Strain
from calcengine.methods.erection.mechanics.history import History, Moment
from calcengine.methods.erection.mechanics.stages import Loads
from calcengine.methods.erection.mechanics.statics import Loading

from .girder import Girder


def twists(girder: Girder) -> bool:
    """Whether the girder carries any torque."""
    eccentric = any(applied.torques != Loads() for applied in (girder.with_girder, girder.finish))
    return bool(eccentric or girder.radius or any(girder.model.single_bearings.values()))


class Torsion:
    """The elastic difference between a girder and its straight twin, for histories on the mesh of this one."""

    def __init__(self, girder: Girder, history: History) -> None:
        self._girder, self._history = girder, history
        self._finish = len(history.after) - 2
        self._solved: dict[tuple[bool, bytes], dict[str, Array]] = {}

    def throughout(self, history: History) -> History:
        """A history with the difference at every moment. In service, only the moment is corrected."""
        if not twists(self._girder):
            return history
        before = [self._added(moment, finished=stage > self._finish) for stage, moment in enumerate(history.before)]
        after = self.after(history, range(len(history.after))).after
        first, last = (after[stage].M - history.after[stage].M for stage in (-2, -1))
        start, end = (moment.P.sum() for moment in after[-2:])

        def in_service(moment: Moment) -> Moment:
            """The difference changes only with the tendons' force, so it is interpolated by that."""
            share = (moment.P.sum() - start) / (end - start) if end != start else 0.0
            return replace(moment, M=moment.M + first + share * (last - first))

        return replace(history, before=before, after=after, in_service=list(map(in_service, history.in_service)))

    def after(self, history: History, stages: Collection[int]) -> History:
        """A history with the difference only just after these stages."""
        if not twists(self._girder):
            return history
        after = [
            self._added(moment, finished=stage >= self._finish) if stage in stages else moment
            for stage, moment in enumerate(history.after)
        ]
        return replace(history, after=after)

    def _added(self, moment: Moment, *, finished: bool) -> Moment:
        if not moment.built.all():
            return replace(moment, T_R=self._held_by_piers(moment))
        if (key := (finished, np.rint(moment.Pe).astype(np.int64).tobytes())) not in self._solved:
            self._solved[key] = self._difference(moment, finished=finished)
        return replace(moment, **{name: getattr(moment, name) + more for name, more in self._solved[key].items()})

    def _held_by_piers(self, moment: Moment) -> Array:
        """Each pier holds the torques on its own cantilevers."""
        mesh, supports = self._history.mesh, self._girder.supports
        torques, held = Loading.of(mesh, self._girder.with_girder.torques), np.zeros_like(supports)
        reach = [0.0, *self._history.bridge.middles[1:-1], supports[-1]]
        for pier in range(1, len(supports) - 1):
            own = moment.built & mesh.between(reach[pier - 1], reach[pier])
            held[pier] = torques.on(mesh, own).total(mesh)
        return held

    def _difference(self, moment: Moment, *, finished: bool) -> dict[str, Array]:
        """What is added to each field of a moment."""
        girder, bridge, mesh, s = self._girder, self._history.bridge, self._history.mesh, self._history.sections
        curvature = -moment.Pe / (bridge.E * s.I)
        shear = s.slab_force * moment.lift * s.web_flexibility(bridge.G)
        tendons = Strain(
            lambda z: np.interp(z, mesh.inside, curvature),
            lambda z: np.interp(z, mesh.inside, shear),
            tuple(sorted({z for tendon in bridge.tendons for z in tendon.z})),
        )
        loads = [*girder.with_girder.actions, *(girder.finish.actions if finished else ())]
        actions = [girder.model.self_weight(), *loads, tendons]
        real, straight = girder.model.solve(actions), girder.model.solve(actions, straight=True)

        R = real.reactions - straight.reactions
        V = R @ (mesh.inside > bridge.supports[:, None])
        M = np.interp(mesh.z, mesh.nodes, real.at("M", mesh.nodes) - straight.at("M", mesh.nodes))
        return {
            "restraints": np.append(R, np.zeros_like(R)),
            "V": V,
            "M": M,
            "q": s.slab_force * V + mesh.slope(s.slab_force) * M,
            "w": real.at("w", mesh.nodes) - straight.at("w", mesh.nodes),
            "T": np.interp(mesh.inside, mesh.inside[mesh.ends], real.at("T", mesh.z[mesh.ends])),
            "T_R": real.bearing_torques,
        }
