"""The tariff catalog: read from files, kept in SQLite, priced from as one immutable snapshot."""
