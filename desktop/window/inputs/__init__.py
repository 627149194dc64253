"""The left side of the window, where the caller and the usage are typed."""
