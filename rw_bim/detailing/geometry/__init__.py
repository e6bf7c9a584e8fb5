"""Lines and bends, in section and in plan."""
