"""From a table's rows and columns to meter readings."""
