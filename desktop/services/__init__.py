"""The desk and what it does. The window and the command line both work through these."""
