"""The catalog, for a rates analyst."""
