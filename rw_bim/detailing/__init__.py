"""From chosen bars to a 3D cage, bar shapes and a schedule."""

from rw_bim.detailing.build import build_cage
from rw_bim.detailing.junctions import cage_short_of_corners, join_cages

__all__ = ["build_cage", "cage_short_of_corners", "join_cages"]
