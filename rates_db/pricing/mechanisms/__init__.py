"""Ways of billing that charges alone cannot say. A tariff names the one that it uses."""
