"""Project files: the one that `init` starts a job with, walls as typed sections, and edits to either."""
