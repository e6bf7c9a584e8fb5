"""What a sheet holds beside its views, and where everything goes on it."""
