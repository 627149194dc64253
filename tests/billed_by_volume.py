"""Two made-up utilities: one bills in CCF, and one in Mcf, at the same prices."""

from tests.helpers import run

_UTILITY = """
[[utilities]]
code = "{unit}"
name = "Sample Volume Gas"
short_name = "Volume"
weather_place = "indiana"
bills_in = "{unit}"
"""
_RATE = """
code = "V{unit}"
title = "Rate V"
name = "Residential Service"
utility = "{unit}"
sheet = "A made-up sheet"
effective = 2022-01-01
budget_plan = "A made-up rule"
"""
_CHARGE = """
[[charges]]
id = "{0}"
label = "{0}"
group = "{1}"
clause = "Rates"
basis = "filed"
per = "{2}"
price = {3}
"""


def add_utilities(folder):
    """Import them. Each charges $10 a month, $2 an Mcf for delivery, and the usual gas price."""
    (folder / "tariffs").mkdir(parents=True)
    prices = {"ccf": "0.20", "mcf": "2.00"}
    (folder / "utilities.toml").write_text("".join(_UTILITY.format(unit=each) for each in prices))
    for unit, price in prices.items():
        charges = (
            _CHARGE.format("customer", "delivery", "month", "10"),
            _CHARGE.format("delivery", "delivery", unit, price),
            _CHARGE.format("gas", "supply", "therms", '"gas_price"'),
        )
        text = _RATE.format(unit=unit) + "".join(charges)
        (folder / "tariffs" / f"{unit}.toml").write_text(text)
    run("catalog", "import", folder)
