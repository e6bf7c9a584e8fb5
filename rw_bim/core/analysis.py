"""One section with the soil on one side: all that can be checked before bars are chosen."""

from rw_bim.core.stability.bearing import bearing_checks
from rw_bim.core.stability.rigid_body import holding_forces, rigid_body_checks
from rw_bim.core.statics import Statics
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.model.wall import Side


class Analysis:
    def __init__(self, section: Section, station: float, side: Side, settings: Settings) -> None:
        self.section, self.station, self.side, self.settings = section, station, side, settings
        self.statics = statics = Statics(section, settings)
        self.stability = [*rigid_body_checks(statics), *bearing_checks(statics)]
        if settings.method.global_stability:
            from rw_bim.core.stability.slip import check_slip

            for combination in statics.combinations.slip:
                held = holding_forces(statics, combination)
                self.stability += check_slip(section, statics.site, settings, combination, held)
