"""One rate priced for one building: its bills, its eligibility and its caveats."""
