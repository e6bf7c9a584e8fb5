"""Whether a section has the shape of a retaining wall, for models and drawings alike."""

from rw_bim.model.section import Section

_LOWEST_STEM, _HIGHEST_STEM = 500.0, 25_000.0  # mm
_THINNEST_STEM = 75.0
_NARROWEST_BASE = 0.3  # over the whole height; a building's strip footing is narrower
_WIDEST_BASE = 3.0
_STOUTEST_STEM = 0.8  # thickness at the top over height
_LEAST_OVERHANG = 0.2  # of the stem's height, toe and heel together
_GRAVITY_TAPER = 1.3  # a gravity wall is so much thicker at its foot than at its top


def why_not_retaining(section: Section) -> str:
    """What speaks against its being a cantilever or gravity wall; empty where nothing does."""
    height = section.stem_height
    if not _LOWEST_STEM <= height <= _HIGHEST_STEM:
        return f"its stem is {height:.0f} mm high"
    if section.stem_thickness < _THINNEST_STEM:
        return f"its stem is only {section.stem_thickness:.0f} mm thick"
    if section.stem_top_thickness > _STOUTEST_STEM * height or section.base_thickness > height:
        return "it is a block rather than a stem"
    if section.base_width < _NARROWEST_BASE * section.top:
        return "its base is narrow for its height, as a building's footing is"
    if section.base_width > _WIDEST_BASE * section.top:
        return "its base is as wide as a floor"
    tapers = section.stem_thickness >= _GRAVITY_TAPER * section.stem_top_thickness
    if section.toe + section.heel < _LEAST_OVERHANG * height and not tapers:
        return "it has neither a cantilever's base nor a gravity wall's taper"
    return ""
