"""IFC geometry as solids that a plane can cut."""
