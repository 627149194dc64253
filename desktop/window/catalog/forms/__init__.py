"""Forms that edit the catalog's records as plain data, which is then read as a file's would be."""
