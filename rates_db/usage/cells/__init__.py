"""The meaning of one cell: a number, a date, a unit or a flag."""
