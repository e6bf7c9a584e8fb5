"""The tables of the project file. A field is a key, and its docstring is the user's help."""
