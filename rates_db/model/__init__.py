"""The records that RateDesk prices from: a case, the tariffs and the weather."""
