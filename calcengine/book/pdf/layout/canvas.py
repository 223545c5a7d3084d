"""WeasyPrint's stream of drawing commands, with a quicker change of coordinates."""

from weasyprint.matrix import Matrix
from weasyprint.pdf.stream import Stream


class Canvas(Stream):  # type: ignore[misc]
    """Every painted box changes the coordinates several times, and WeasyPrint multiplies whole matrices for each."""

    def transform(self, a: float = 1, b: float = 0, c: float = 0, d: float = 1, e: float = 0, f: float = 0) -> None:
        self.set_matrix(a, b, c, d, e, f)
        (p, q, _), (r, s, _), (x, y, _) = self.ctm
        rows = [[a * p + b * r, a * q + b * s, 0], [c * p + d * r, c * q + d * s, 0]]
        self._ctm_stack[-1] = Matrix(matrix=[*rows, [e * p + f * r + x, e * q + f * s + y, 1]])
