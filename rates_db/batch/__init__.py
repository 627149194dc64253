"""A billing extract of any size, taken an account at a time."""
