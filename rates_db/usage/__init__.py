"""Usage from files and pasted text.

bytes -> `formats` (tables and Green Button feeds) -> `tables` (readings) -> `bills`.
`reader` joins them.
"""
