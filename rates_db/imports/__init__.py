"""Prices and weather for the catalog, read from an analyst's table or an agency's download."""
