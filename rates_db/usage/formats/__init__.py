"""File formats: recognizing each by its content, and opening it as tables or a feed."""
