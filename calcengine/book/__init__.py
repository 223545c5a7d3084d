"""Typesetting, figures, templates and output files. It reads only a trace."""

from .pdf.head_start import head_start
from .pdf.render import render_pdf
from .sandbox import WORD_STYLES, read_templates
from .sidecars import side_files

__all__ = ["WORD_STYLES", "head_start", "read_templates", "render_pdf", "side_files"]
