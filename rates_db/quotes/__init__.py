"""Issued quotes: their numbers, and the record of each."""
