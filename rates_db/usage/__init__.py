"""Usage from files and pasted text.

bytes -> `sources` (tables and Green Button feeds) -> readings -> `bills`; `reader` joins them.
"""
