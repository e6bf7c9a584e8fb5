"""Every check of the wall as a body, in each stage of its building."""

from collections.abc import Iterator

from rw_bim.core.stability.bearing import bearing_checks
from rw_bim.core.stability.rigid_body import holding_forces, rigid_body_checks
from rw_bim.core.statics import Statics
from rw_bim.model.results import Check


def footing_checks(statics: Statics) -> Iterator[Check]:
    for stage in statics.stages:
        yield from rigid_body_checks(stage)
        yield from bearing_checks(stage)


def slip_checks(statics: Statics) -> Iterator[Check]:
    on_slab = statics.settings.on_slab
    if on_slab and not statics.site.slope:
        return
    from rw_bim.core.stability.slip import check_slip

    for stage in statics.stages:
        for combination in stage.combinations.slip:
            held = [] if on_slab else holding_forces(stage, combination)
            yield from check_slip(stage.section, stage.site, stage.settings, combination, held)
