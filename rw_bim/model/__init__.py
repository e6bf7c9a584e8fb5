"""What things are. No I/O and no engineering formulae.

Units are those of the project file: mm, kN/m, kN/m², kN/m³, N/mm² and degrees. The statics alone,
and so the lever arms in `model.forces`, work in metres.
"""
