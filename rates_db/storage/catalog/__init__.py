"""The catalog as files, in SQLite, and as publications on the share."""
