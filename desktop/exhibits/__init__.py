"""Results laid out as text, tables and charts, once, for the window, the PDF and the terminal."""
