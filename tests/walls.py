"""Walls for tests, made without any reader."""

from pathlib import Path

from rw_bim.model.project.dimensions import Dimensions
from rw_bim.model.project.settings import Settings
from rw_bim.model.wall import Segment, Wall

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"

TEE = {"stem_height": 3400, "stem_thickness": 400, "toe": 800, "heel": 2200, "base_thickness": 450}
SOIL = {
    "retained_soil": {"unit_weight": 18, "friction_angle": 30},
    "base_soil": {"unit_weight": 19, "friction_angle": 35, "base_friction_angle": 30},
    "ground": {"depth_over_toe": 600},
    "loads": {"variable_surcharge": 10},
    "method": {"global_stability": False},
}


def make_settings(**values):
    """SOIL, with tables merged key by key."""
    merged = {key: SOIL[key] | value if key in SOIL else value for key, value in values.items()}
    return Settings.model_validate(SOIL | merged)


def make_section(**dimensions):
    return Dimensions.model_validate(TEE | dimensions).section()


def make_wall(section=None, length=6000, name="RW1", **values):
    """A typed wall: `section` holds changes to TEE, `values` changes to SOIL."""
    shape = make_section(**(section or {}))
    return Wall(
        id=name,
        name=name,
        source="test.toml",
        kind="typed",
        segments=(Segment(0, length, shape, shape),),
        soil_side="right",
        settings=make_settings(**values),
    )


def sizes(section):
    return (
        section.stem_height,
        section.stem_thickness,
        section.stem_top_thickness,
        section.toe,
        section.heel,
        section.base_thickness,
    )
