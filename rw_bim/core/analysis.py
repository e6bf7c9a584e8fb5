"""One section with the soil on one side: all that can be checked before bars are chosen."""

from rw_bim.core.stability.checks import footing_checks, slip_checks
from rw_bim.core.stability.fixity import statics_of
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.model.wall import Side


class Analysis:
    def __init__(self, section: Section, station: float, side: Side, settings: Settings) -> None:
        self.section, self.station, self.side, self.settings = section, station, side, settings
        self.statics = statics = statics_of(section, settings)
        self.stability = list(footing_checks(statics))
        if settings.method.global_stability:
            self.stability += slip_checks(statics)
