"""The wall as one body: sliding, overturning, flotation, bearing and slip circles."""
