"""The dialogs that a representative opens."""
