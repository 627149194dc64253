"""A case and a catalog in, a comparison out. Pure functions: no I/O and no clock."""
