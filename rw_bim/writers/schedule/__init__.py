"""The bar bending schedule: as tables, and as BVBS for bending machines."""
