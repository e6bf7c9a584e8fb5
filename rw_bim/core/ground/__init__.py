"""What soil, water, loads and earthquake do to a wall."""
