"""Steps a bridge through its stages and the time between them, by the flexibility method.

In each step the unknowns are the redundant restraints and the change of force in each external tendon. Slab tendons
follow the concrete, so they only stiffen their sections.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from calcengine.core import Array

from .creep import Memory
from .history import History, Moment
from .mesh import Mask, Mesh
from .stages import Bridge, Stage
from .statics import Loading, Structure
from .tendon import relaxed_share, stress_tendon

ELEMENT = 1.0
"""The longest element, in metres."""
STEPS = 4
"""Time steps to each tenfold of the time since the last stage."""
FIRST_STEP = 0.05
"""In days."""


def analyse(bridge: Bridge, mesh: Mesh | None = None, steps: int = STEPS) -> History:
    """The history of a bridge, on its own mesh unless one is given."""
    return _Analysis(bridge, mesh or bridge.mesh(ELEMENT), steps).run()


def step_ends(duration: float, steps: int) -> Array:
    """The times since a stage at which the steps end, evenly spaced in their logarithm."""
    if duration <= FIRST_STEP:
        return np.array([duration])
    return np.geomspace(FIRST_STEP, duration, math.ceil(steps * math.log10(duration / FIRST_STEP) - 1e-9) + 1)


def _flat(rows: Array) -> Array:
    """Each row's fields, end to end."""
    return rows.reshape(len(rows), rows.shape[1] * rows.shape[2])


class _Analysis:
    def __init__(self, bridge: Bridge, mesh: Mesh, steps: int) -> None:
        self.bridge, self.mesh, self.steps = bridge, mesh, steps
        self.sections = s = bridge.sections(mesh.inside)
        self.rigidity = bridge.E * np.array([s.A, s.I])
        self.web_flexibility = s.web_flexibility(bridge.G)
        self.slab_force_slope = mesh.slope(s.slab_force)
        self.memory = Memory(bridge.law, s.notional_size) if bridge.law else None

        self.tendons = tuple(stress_tendon(tendon, mesh, s) for tendon in bridge.tendons)
        self.per_force = np.zeros((len(self.tendons), 3, len(mesh.z)))
        """What a unit force in each tendon adds to ΣP, to ΣP·e and to the webs' shear flow."""
        for row, stressed in zip(self.per_force, self.tendons, strict=True):
            e = stressed.depth - s.y_c
            row[:] = np.where(stressed.present, [np.ones_like(e), e, mesh.slope(s.A_t / s.A - e * s.slab_force)], 0)
        self.bonded = np.zeros((3, 2, len(mesh.z)))
        """What the slab tendons add to those three for a unit strain and a unit curvature."""
        self.external: list[int] = []
        self.relaxing: dict[float, Array] = {}
        """What complete relaxation takes from those three, by the day of stressing."""

        self.joined = np.full_like(mesh.z, np.inf)
        self.taken = 0
        self.lately: list[Moment] = []
        self.now = Moment.unbuilt(mesh, len(bridge.supports))

    def run(self) -> History:
        before, after, meanwhile = [], [], {}
        stages, structure = self.bridge.stages, None
        for index, stage in enumerate(stages):
            built = self.now.built | stage.cast_on(self.mesh)
            if structure:
                self._wait(structure, stage.day)
            before.append(self.now)
            if structure and stage.name == "closure":
                meanwhile[index] = self.now = self._load(structure, self._with_pieces_hung(stage))
            structure = Structure(self.mesh, self.bridge.supports, built, stage)
            self.joined[built & ~self.now.built] = stage.day
            if index and stage.travellers:
                wet = self._load(structure, self._loading(stages[index - 1], built), keep=False)
                meanwhile[index] = replace(wet, built=self.now.built)
            self._carry_out(index, structure)
            after.append(self.now)
        return History(
            self.bridge, self.mesh, self.sections, self.tendons, before, after, meanwhile, self.lately, self.taken
        )

    # Stages

    def _loading(self, stage: Stage, built: Mask) -> Loading:
        bridge, mesh = self.bridge, self.mesh
        loads = Loading.of(mesh, bridge.with_girder, *([bridge.finish] if stage.name in ("finish", "end") else []))
        loading = replace(loads, spread=loads.spread + self.sections.g).on(mesh, built)
        return loading.with_forces(mesh.node_at(stage.travellers), bridge.traveller)

    def _with_pieces_hung(self, stage: Stage) -> Loading:
        loading = open_loading = self._loading(stage, self.now.built)
        for stretch in stage.cast:
            closed = self._loading(stage, self.now.built | self.mesh.between(*stretch))
            weight = closed.total(self.mesh) - open_loading.total(self.mesh)
            loading = loading.with_forces(self.mesh.node_at(stretch), weight / 2)
        return loading

    def _carry_out(self, index: int, structure: Structure) -> None:
        """Load the structure and stress the stage's tendons, which follow the concrete from then on."""
        stage = self.bridge.stages[index]
        own = [n for n, tendon in enumerate(self.bridge.tendons) if tendon.stage == index]
        jacked = self._summed(own, [self.tendons[n].after_set for n in own])
        drops = np.zeros(len(self.bridge.supports))
        for size, support in self.bridge.finish.drops if stage.name == "finish" else ():
            drops[support] += size
        self.now = self._load(structure, self._loading(stage, structure.built), jacked, drops)

        relaxation = self._summed(own, [self.tendons[n].relaxation for n in own])
        self.relaxing[stage.day] = self.relaxing.get(stage.day, 0) + relaxation
        for n in own:
            tendon = self.bridge.tendons[n]
            if tendon.external:
                self.external.append(n)
            else:
                self.bonded += tendon.E * tendon.area * self.per_force[n][:, None] * self.per_force[n][:2]

    def _summed(self, tendons: Sequence[int], stresses: Sequence[Array]) -> Array:
        """ΣP, ΣP·e and the shear flow of these tendons at these stresses."""
        total = np.zeros((3, len(self.mesh.z)))
        for n, stress in zip(tendons, stresses, strict=True):
            total += self.bridge.tendons[n].area * stress * self.per_force[n]
        return total

    def _load(
        self,
        structure: Structure,
        loading: Loading,
        jacked: Array | None = None,
        drops: Array | None = None,
        *,
        keep: bool = True,
    ) -> Moment:
        """The girder at once after its loading has become this. Unless it is kept, the creep history forgets it."""
        restraints, V, M = structure.carry(loading, self.now.restraints)
        change = (restraints - self.now.restraints, V - self.now.V, M - self.now.M)
        then, web_strain = self._step(structure, change, jacked, self.rigidity, np.zeros_like(self.rigidity), drops)
        if keep and self.memory:
            self.memory.advance(0, self._notional_creep(self.now.day) * self._elastic_strain(then))
        strain = then.strain - self.now.strain
        moved = self._movement(structure, strain[1], web_strain, drops)
        return replace(then, sudden_strain=self.now.sudden_strain + strain, w=self.now.w + moved)

    # Time

    def _wait(self, structure: Structure, until: float) -> None:
        start, self.lately = self.now, []
        if until <= start.day:
            return
        days = start.day + step_ends(until - start.day, self.steps)[:-1] if self.memory else np.empty(0)
        unchanged = (np.zeros_like(start.restraints), np.zeros_like(start.V), np.zeros_like(start.M))
        web_strain = np.zeros_like(start.V)
        for first, last in pairwise([start.day, *days.tolist(), until]):
            phi_0 = self._notional_creep((first + last) / 2)
            rigidity, free = self._creeping(first, last, phi_0)
            then, sheared = self._step(structure, unchanged, self._relaxation(first, last), rigidity, free, None)
            if self.memory:
                self.memory.advance(last - first, phi_0 * self._elastic_strain(then))
            self.now, web_strain = replace(then, day=last), web_strain + sheared
            self.lately.append(self.now)
            self.taken += 1
        moved = self._movement(structure, self.now.strain[1] - start.strain[1], web_strain, None)
        self.now = replace(self.now, w=start.w + moved)

    def _age(self, day: float) -> Array:
        return self.bridge.age + np.maximum(day - self.joined, 0)

    def _notional_creep(self, day: float) -> Array | float:
        law = self.bridge.law
        return law.notional_creep(self.sections.notional_size, self._age(day)) if law else 0.0

    def _creeping(self, first: float, last: float, phi_0: Array | float) -> tuple[Array, Array]:
        """The concrete's rigidities over a step, and the strain and curvature that it would take if it were free."""
        if not (self.memory and self.bridge.law):
            return self.rigidity, np.zeros_like(self.rigidity)
        free, h = self.memory.creep(last - first), self.sections.notional_size
        free[0] -= self.bridge.law.shrinkage(h, self._age(last)) - self.bridge.law.shrinkage(h, self._age(first))
        own = phi_0 * self.memory.own_development(last - first)
        return self.rigidity / (1 + own), np.where(self.now.built, free, 0)

    def _relaxation(self, first: float, last: float) -> Array:
        days = np.array(list(self.relaxing))
        shares = relaxed_share(last - days) - relaxed_share(first - days)
        lost = np.zeros((3, len(self.mesh.z)))
        for index in np.flatnonzero(shares):
            lost -= shares[index] * self.relaxing[days[index]]
        return lost

    def _elastic_strain(self, then: Moment) -> Array:
        now = self.now
        return np.asarray(np.array([now.P - then.P, then.M - then.Pe - now.M + now.Pe]) / self.rigidity)

    # One step

    def _step(
        self,
        structure: Structure,
        change: tuple[Array, Array, Array],
        pull: Array | None,
        rigidity: Array,
        free: Array,
        drops: Array | None,
    ) -> tuple[Moment, Array]:
        """The girder after a step, and the webs' shear strain in it times their height.

        `change` is one of restraints, shear and moment that keeps equilibrium, and `pull` one of the tendons' forces.
        The first row of each array below is what they cause, and each further row what a unit of one unknown causes.
        """
        count, weights, external = len(structure.redundants), self.mesh.weights, self.per_force[self.external]
        unloaded = np.zeros((len(external), len(weights)))
        V = np.vstack([change[1], structure.redundant_V, unloaded])
        M = np.vstack([change[2], structure.redundant_M, unloaded])
        pulls = np.concatenate([np.zeros((1 + count, 3, len(weights))), external])
        if pull is not None:
            pulls[0] = pull

        forces = np.stack([-pulls[:, 0], M - pulls[:, 1]], axis=1)
        forces[0] += rigidity * free
        axial, coupled, bending = rigidity[0] + self.bonded[0, 0], self.bonded[0, 1], rigidity[1] + self.bonded[1, 1]
        strains = np.stack(
            [bending * forces[:, 0] - coupled * forces[:, 1], axial * forces[:, 1] - coupled * forces[:, 0]], axis=1
        ) / (axial * bending - coupled**2)
        pulls += self.bonded[:, 0] * strains[:, :1] + self.bonded[:, 1] * strains[:, 1:]
        from_loads = self.sections.slab_force * V + self.slab_force_slope * M
        q = from_loads + pulls[:, 2]

        own = slice(1, 1 + count)
        gaps = (M[own] * weights) @ strains[:, 1].T + (from_loads[own] * weights * self.web_flexibility) @ q.T
        if drops is not None:
            gaps[:, 0] += structure.redundants[:, : len(drops)] @ drops
        lengthening = _flat(external[:, :2] * weights) @ _flat(strains).T
        stiffness = np.array([self.bridge.tendons[n].E * self.bridge.tendons[n].area for n in self.external])
        lengthening[:, 1 + count :] -= np.diag(external[:, 0] @ weights / stiffness)
        equations = np.vstack([gaps, lengthening])
        amounts = np.append(1, np.linalg.solve(equations[:, 1:], -equations[:, 0]))

        now, (P, Pe, lift), flow = self.now, (amounts @ _flat(pulls)).reshape(3, -1), amounts @ q
        then = replace(
            now,
            built=structure.built,
            restraints=now.restraints + change[0] + amounts[own] @ structure.redundants,
            V=now.V + amounts @ V,
            M=now.M + amounts @ M,
            P=now.P + P,
            Pe=now.Pe + Pe,
            lift=now.lift + lift,
            q=now.q + flow,
            strain=now.strain + (amounts @ _flat(strains)).reshape(2, -1),
        )
        return then, flow * self.web_flexibility

    def _movement(self, structure: Structure, curvature: Array, web_strain: Array, drops: Array | None) -> Array:
        return structure.deflection(
            curvature + self.slab_force_slope * web_strain,
            self.sections.slab_force * web_strain,
            np.zeros(len(self.bridge.supports)) if drops is None else drops,
        )
