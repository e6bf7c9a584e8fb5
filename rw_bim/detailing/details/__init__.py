"""Bars at corners and openings, fitted among those already fixed."""
