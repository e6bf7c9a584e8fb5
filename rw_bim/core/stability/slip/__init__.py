"""Global stability: the worst slip circle that passes outside the wall, by Bishop's simplified method."""

from rw_bim.core.stability.slip.check import check_slip

__all__ = ["check_slip"]
