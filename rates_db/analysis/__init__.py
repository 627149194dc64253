"""Questions beyond the comparison, answered by the same engine. Pure functions, as in pricing."""
