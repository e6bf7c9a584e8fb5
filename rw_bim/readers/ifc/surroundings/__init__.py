"""What lies round a wall: floors, other walls, supports and terrain."""
