"""Changing a wall: the least change that mends a failure, and the cheapest section that passes."""

from rw_bim.sizing.advice import advise
from rw_bim.sizing.size import parts_of, size_wall

__all__ = ["advise", "parts_of", "size_wall"]
