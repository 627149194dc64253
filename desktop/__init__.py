"""How people meet RateDesk: the command line, the window and the PDF. Nothing here is public."""
