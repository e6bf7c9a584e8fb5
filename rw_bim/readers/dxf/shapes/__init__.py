"""From lines to figures: the closed shapes, or groups of them, that may be sections, stood upright."""
