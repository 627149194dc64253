"""A call as it is typed, right or wrong, and the case that it comes to. No Qt."""
