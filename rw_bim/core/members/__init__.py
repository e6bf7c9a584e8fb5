"""Stem, toe, heel and key: their forces, the checks of their sections, and the choice of bars."""
