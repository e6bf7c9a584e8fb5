"""Sections, elevations and plans of a wall and its bars."""
