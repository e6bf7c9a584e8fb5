"""The local page of `rw-bim open`. It calls the pipeline and edits the project file, and computes nothing."""
