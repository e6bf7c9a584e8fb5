"""What people type: project files and tables of walls."""
