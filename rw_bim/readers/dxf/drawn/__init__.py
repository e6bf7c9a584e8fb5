"""The drawing as it is seen: one sketch of lines, texts and dimensions, with its blocks expanded."""
