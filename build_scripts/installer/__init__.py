"""Freezing, packing and smoke-testing the Windows installer."""
