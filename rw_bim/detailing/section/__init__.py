"""The bars of one cross-section."""
