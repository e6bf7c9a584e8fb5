"""What is drawn and written round a section: its titles, labels and notes."""
