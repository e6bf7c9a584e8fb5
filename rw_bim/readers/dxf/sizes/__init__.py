"""The scale of a figure, and whether the sizes that the drawing states agree with its lines."""
