"""Opening IFC, DXF and DWG files, for readers and writers alike."""
