"""From an element's solids to its axis and its sections."""
