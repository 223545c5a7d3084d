"""The working of one face's stress at one section."""

from dataclasses import dataclass

from calcengine.core import Calculation, Results, Step, Term, Words, catalogue
from calcengine.methods.girder_design.mechanics.faces import BOTTOM, TOP, Face
from calcengine.methods.girder_design.mechanics.search import Place
from calcengine.methods.girder_design.model.combinations import Combination
from calcengine.methods.girder_design.model.girder import Girder
from calcengine.methods.girder_design.sources import PRECOMPRESSION

_ = catalogue(__file__)

FACE_NAMES = {TOP: "top", BOTTOM: "bottom"}
FACE_TITLES = {TOP: _("Top face"), BOTTOM: _("Bottom face")}
FACE_WORDS = {TOP: _("top face"), BOTTOM: _("bottom face")}
_NO_STRESS = 1e10
"""As the scale of a result, it makes zero of less than 1 Pa."""


@dataclass(frozen=True)
class WorkedFace:
    """A face of a governing section, whose section modulus has been worked."""

    calc: Calculation
    results: Results
    face: Face
    place: Place
    W: Step

    def loads(self, combination: Combination, sign: int, name: str, words: Words) -> Term:
        """Work the combination's moment, and give the tension (1) or the compression (−1) from it as a formula."""
        effect, own = self.face.loading(sign)
        letter = "M_lambda" if self.face.lagged else "M"
        M = self.calc.step(
            name,
            combination.formula(self.results, effect, self.place, sign * self.face.side, letter, "kN*m"),
            words,
            unit="kN*m",
            symbol=letter + name.removeprefix("M"),
            source=combination.source,
        )
        stress = M / self.W if sign == self.face.side else -M / self.W
        if "gradient" not in combination.adverse:
            return stress
        sigma_T = self.results.result(
            "sigma_T", self.place.of(own), _("The gradient's own stress, as tension"), unit="MPa", scale=_NO_STRESS
        )
        factor = combination.adverse["gradient"]
        factored = factor * sigma_T if factor else sigma_T
        return stress + factored if sign > 0 else stress - factored

    def precompression(self) -> Step:
        """Work the compression from the tendons."""
        results, face, at = self.results, self.face, self.place.of
        scale = float(face.moments["dead"].size.max())
        A = results.result("A", at(face.A), _("Area of the slabs"), unit="m^2")
        N_p = results.result("N_p", at(face.P), _("Force of the tendons"), unit="kN")
        M_p1 = results.result("M_p1", at(face.M_primary), _("Primary moment of the prestress"), unit="kN*m")
        secondary = at(face.moments["prestress"].high)
        M_p2 = results.result("M_p2", secondary, _("Secondary moment of the prestress"), unit="kN*m", scale=scale)
        return self.calc.step(
            "sigma_pc",
            N_p / A - (M_p1 + M_p2) / self.W if face.side == BOTTOM else N_p / A + (M_p1 + M_p2) / self.W,
            _("Precompression ({face})", face=FACE_WORDS[face.side]),
            unit="MPa",
            source=PRECOMPRESSION,
        )


def work_face(calc: Calculation, girder: Girder, title: Words, face: Face, place: Place, *uses: Step) -> WorkedFace:
    """Record the section that bends, and work the face's section modulus."""
    note = (
        _(
            "The gross section with shear lag governs. Each moment $M_lambda$ is therefore the one that would give, "
            "in a plane section, the stress that shear lag gives over the webs."
        )
        if face.lagged
        else _("The effective widths govern.")
    )
    results, section = girder.section(calc, title, place, *uses, note=note), face.section
    if not face.lagged:
        results.result("b_mt", place.of(section.b_t), _("Effective width of the top slab"), unit="m")
        results.result("b_mb", place.of(section.b_b), _("Effective width of the bottom slab"), unit="m")
    I = results.result("I", place.of(section.I), _("Second moment of area"), unit="m^4")
    words = _("Distance from the centroid ({face})", face=FACE_WORDS[face.side])
    y = results.result("y", place.of(section.y(face.side)), words, unit="m")
    return WorkedFace(calc, results, face, place, calc.step("W", I / y, _("Section modulus"), unit="m^3"))
