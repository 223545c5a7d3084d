"""The section at the place where a stress is worked."""

from dataclasses import dataclass

from calcengine.core import Array, Results, Step, Term, Words, catalogue
from calcengine.methods.continuous_girder.analysis.reader import Reader
from calcengine.methods.continuous_girder.structure.box import Box

_ = catalogue(__file__)


@dataclass(frozen=True)
class Cut:
    """One station's section. Where the section varies, each formula records the constants that it takes.

    Their ids begin with `prefix`, so ask for each formula once. Without `show`, they are not printed.
    """

    box: Box
    reader: Reader
    station: int
    results: Results
    prefix: str
    show: bool = True

    def _constant(self, own: Step, values: Array, words: Words = "") -> Step:
        if not self.box.varies:
            return own
        return self._result(own.id.rpartition(".")[2], float(values[self.station]), words or own.description, own.unit)

    def _result(self, name: str, value: float, words: Words, unit: str) -> Step:
        where = _("{effect} at $z$ = {z} m", effect=words, z=float(self.reader.stations.z[self.station]))
        return self.results.result(f"{self.prefix}.{name}", value, where, unit=unit, show=self.show)

    def bending_stresses(self, moment: Step) -> tuple[Term, Term]:
        """The stresses in the top and the bottom face, positive in tension."""
        box, s = self.box, self.reader.sections
        I_y, y_c, y_d = (
            self._constant(box.slabs.I, s.I),
            self._constant(box.slabs.y_c, s.y_c),
            self._constant(box.y_d, s.y_d),
        )
        return -moment * y_c / I_y, moment * y_d / I_y

    def warping_stress(self, bimoment: Step) -> Term:
        """The size of the greatest warping stress in the section."""
        own, found = self.box.torsion, self.reader.sections.torsion(refined=self.reader.girder.refined)
        return (
            abs(bimoment)
            * self._constant(own.omega_max, found["omega_max"])
            / self._constant(own.I_omega, found["I_omega"])
        )

    def web_area(self) -> Term:
        """The area of one web."""
        s, outline, constant = self.reader.sections, self.box.outline, self.box.dimensions.constants
        t_w = constant.get("t_w") or self._constant(outline.t_w, s.t_w, _("Thickness of a web"))
        h_w = constant.get("h_w") or self._constant(outline.h_w, s.h_w, _("Clear height of the webs"))
        return t_w * h_w

    def webs_shear(self, shear: Step, moment: Step) -> Term:
        """The shear in both webs under the refined theory: their share of V, less what a sloping slab carries."""
        assert self.box.web_share
        s = self.reader.sections
        rho_w = self._constant(self.box.web_share, s.a * s.h_w)
        if not self.box.varies:
            return rho_w * shear
        slope = float((s.a_slope * s.h_w)[self.station])
        r_M = self._result("r_M", slope, _("Haunch's term, $h_w$·d($S$/$I_y$)/d$z$"), "1/m")
        return rho_w * shear + r_M * moment

    def torque_shear(self, torque: Step) -> Term:
        """The size of the shear in one web from Bredt's shear flow."""
        o, s = self.box.outline, self.reader.sections
        if not self.box.varies:
            return abs(torque) * o.h_w / (2 * o.B * self.box.slabs.h)
        r_h = self._result("r_h", float((s.h_w / s.h)[self.station]), _("Ratio of heights, $h_w$/$h$"), "")
        return abs(torque) * r_h / (2 * o.B)
