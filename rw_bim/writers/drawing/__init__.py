"""Drawings: sheets in DXF and PDF, sections for `convert`, and bars in the user's own drawing.

Views are drawn once, in mm on paper; `dxf_entities` turns them into DXF and `pdf` into PDF.
"""

from rw_bim.writers.drawing.dxf import write_dxf, write_dxf_sections
from rw_bim.writers.drawing.marked import write_marked_source
from rw_bim.writers.drawing.pdf import write_sheets_pdf

__all__ = ["write_dxf", "write_dxf_sections", "write_marked_source", "write_sheets_pdf"]
