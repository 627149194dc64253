"""Issued quotes: their numbers, the desk's copies and the share's."""
