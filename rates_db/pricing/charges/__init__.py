"""From a tariff's charges and a building's usage to the lines of a bill."""
