"""The bars of a section, set out along a run of wall."""
