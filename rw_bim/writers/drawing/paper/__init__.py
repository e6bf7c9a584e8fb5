"""Lines, text and dimensions on paper. Nothing here knows a wall."""
