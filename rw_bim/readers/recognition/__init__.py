"""What counts as a retaining wall. Readers gather evidence; it is weighed here, where the words are known."""
