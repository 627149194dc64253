"""The right side of the window: the rates, what to say, and the detail."""
