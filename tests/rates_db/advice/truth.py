"""Made-up callers whose bills come from prices that RateDesk is not told.

What would really have happened is worked out from the sheets alone, with every price given. The
advice has no part in that.
"""

from decimal import Decimal

from msgspec.structs import replace

from rates_db import parse_case
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import Price
from rates_db.pricing.site import site_of
from tests.helpers import DINER, HOME, MONTHS, year

GAS, RIDER, CREDIT = ("0.15", "1.50"), ("0", "0.05"), ("-0.02", "0.05")
RANGES = {
    **dict.fromkeys(("nipsco.gas", "westfield.s1", "supplier_price"), GAS),
    **dict.fromkeys(("westfield.nta", "nicor.tsa", "nipsco.adjustments"), CREDIT),
    **dict.fromkeys(("nipsco.gca_commodity", "nipsco.gca_demand"), CREDIT),
    **dict.fromkeys(("westfield.energy_efficiency", "westfield.regulatory_asset"), RIDER),
    **dict.fromkeys(("nipsco.demand", "nicor.other", "illinois.municipal_use_tax"), RIDER),
    **dict.fromkeys(("westfield.uaf", "sycamore.uaf", "nicor.uaf"), ("0", "0.03")),
    **dict.fromkeys(("sycamore.other", "westfield.switching"), ("0", "100")),
    "illinois.municipal_tax": ("0", "0.05"),
    "sycamore.metering": ("0", "3000"),
    "nipsco.program_fee": ("0.04", "0.10"),
}
WHO = {
    "home": ("residential", "nipsco", "211", HOME, 1),
    "enrolled": ("residential", "nipsco", "251", HOME, 1),
    "diner": ("commercial", "westfield", "D40", DINER, 1),
    "hospital": ("commercial", "westfield", "D40", DINER, 60),
    "school": ("school", "sycamore", "other", DINER, 3),
    "school on STS": ("school", "sycamore", "STS", DINER, 3),
    "plant": ("industrial", "nicor", "other", [1000] * 12, 1000),
    "plant on 77": ("industrial", "nicor", "77", [1000] * 12, 1000),
}
TERM = [7, 8, 9, 10, 11, 12, 1, 2, 3, 4, 5, 6]
"""The months of an offer that is priced on June 1."""


def between(chance, low, high):
    low, high = Decimal(low), Decimal(high)
    return round(low + (high - low) * Decimal(chance.randrange(1001)) / 1000, 4)


class World:
    """The true prices, and one customer in them."""

    def __init__(self, chance, catalog, who):
        self.chance, self.shipped = chance, catalog
        self.factors = {name: between(chance, *ends) for name, ends in RANGES.items()}
        self.factors["nipsco.commodity"] = self.factors["nipsco.gas"]
        self.base_prices = {
            name: between(chance, "0.7", "1.3") for name in ("customer", "distribution")
        }
        self.catalog = self.with_base_prices(self.base_prices)
        kind, utility, self.rate, shape, scale = WHO[who]
        self.customer = {"class": kind, "utility": utility, "current_rate": self.rate}
        self.customer["alternate_fuel"] = True
        self.has_supplier = self.rate in ("211", "D40") and chance.random() < 0.3
        self.meter = {"capacity_cfh": chance.choice([400, 3000, 9000])}
        count = 1 if self.rate == "251" else chance.choice([1, 1, 1, 2, 3])
        sizes = [between(chance, "0.8", "1.6") * scale for _ in range(count)]
        self.years = [[round(therms * size) for therms in shape] for size in sizes]
        self.other_price = between(chance, "0.4", "1.6")
        self.offer = self._offer()

    def _offer(self):
        chance = self.chance
        offer = {"price": between(chance, *GAS), "months": chance.choice([None, 3, 6, 12, 24])}
        offer["monthly_fee"] = chance.choice([None, Decimal("4.95")])
        if offer["months"] in (3, 6):
            offer["then"] = between(chance, *GAS)
        return offer

    def with_base_prices(self, names):
        """The catalog with some of Rate 211's true prices entered."""

        def true(charge):
            if charge.id not in names:
                return charge
            figure = round(charge.price.figure * self.base_prices[charge.id], 4)
            return replace(charge, price=Price(figure), basis="entered")

        tariffs = tuple(
            replace(each, charges=tuple(map(true, each.charges))) if each.code == "211" else each
            for each in self.shipped.contents.tariffs
        )
        return Catalog(replace(self.shipped.contents, tariffs=tariffs))

    def bills(self, code, therms, gas=None, fee=None):
        """Each true bill on a rate: with the company's gas, or with a supplier's at a price."""
        factors = dict(self.factors)
        if gas is not None:
            factors |= {"supplier_price": gas, "nipsco.gas": gas}
        case = {"customer": self.customer, "priced_on": "2024-06-01", "usage": year(therms)}
        case |= {"meters": [self.meter], "factors": factors}
        case["terms"] = {"supply": "company" if gas is None or code == "211" else "supplier"}
        rate = site_of(parse_case(case), self.catalog).price(code)
        is_taxed = code in ("211", "D40", "D50")
        return [bill.total + (fee or 0) * Decimal("1.07" if is_taxed else 1) for bill in rate.bills]

    def own_gas(self, code):
        """The price of the gas on a rate, if the customer changes nothing else."""
        is_supplied = self.has_supplier or code in ("STS", "77")
        return self.factors["supplier_price"] if is_supplied and code != "251" else None

    def now(self, therms):
        if self.rate == "other":
            return [round(each * self.other_price, 2) + 40 for each in therms]
        if self.rate == "251":
            return [round(self.fixed_amount * Decimal("1.07"), 2)] * 12
        return self.bills(self.rate, therms, self.own_gas(self.rate))

    @property
    def fixed_amount(self):
        return round(sum(self.years[0]) * self.other_price / 12, 2)

    def choice(self, name, therms):
        """What a choice would really have cost."""
        code, _, gas = name.partition("+")
        if name == "budget":
            return sum(self.now(therms))
        if not gas:
            return sum(self.bills(code, therms, self.own_gas(code)))
        if gas == "company":
            return sum(self.bills(code, therms))
        offer = self.offer
        term = TERM[: offer["months"] or 12]
        prices = [offer["price"] if month in term else offer["then"] for month in range(1, 13)]
        return sum(self.bills(code, therms, prices, offer["monthly_fee"]))

    def once(self, name):
        """The true one-time costs of a choice at one building."""
        if name.startswith("STS") and self.rate != "STS":
            return self.factors["sycamore.metering"]
        is_switch = name.startswith("D") and "+" in name
        return self.factors["westfield.switching"] if is_switch else 0


class Told:
    """What the caller can tell RateDesk at first, and then when asked."""

    def __init__(self, world):
        chance, self.world = world.chance, world
        self.catalog, self.entered = world.shipped, set()
        self.factors = {name: world.factors[name] for name in RANGES if chance.random() < 0.2}
        self.offer = {key: value for key, value in world.offer.items() if key != "then"}
        if "then" in world.offer and chance.random() < 0.5:
            self.offer = world.offer
        self.has_offer = chance.random() < 0.8
        self.knows_meter = chance.random() < 0.7
        self.dollars = chance.choice(["each", "each", "january", "in all", None])
        is_on_a_rate = world.rate not in ("other", "251")
        self.is_estimated = is_on_a_rate and self.dollars != "in all" and chance.random() < 0.2

    def case(self):
        world = self.world
        terms = {"supply": "supplier" if world.has_supplier else "company"}
        if world.rate == "251":
            terms["fixed_amount"] = world.fixed_amount
        elif self.dollars == "in all":
            terms["paid"] = sum(sum(world.now(therms)) for therms in world.years)
        data = {"customer": world.customer, "priced_on": "2024-06-01", "terms": terms}
        data |= {"factors": self.factors, "offers": [self.offer] if self.has_offer else []}
        buildings = [self._building(therms) for therms in world.years]
        if len(buildings) == 1:
            return parse_case(data | buildings[0])
        named = [{"name": f"Sample {n}"} | each for n, each in enumerate(buildings)]
        return parse_case(data | {"buildings": named})

    def _building(self, therms):
        usage = year(therms)
        for bill, amount in zip(usage, self.world.now(therms), strict=True):
            if self.dollars == "each" or (self.dollars == "january" and bill["month"] == "2024-01"):
                bill["billed"] = amount
        building = {"usage": usage, "meters": [self.world.meter if self.knows_meter else {}]}
        if self.is_estimated:
            estimate = {"shape": "heating", "through": MONTHS[-1]}
            building |= {"usage": usage[6:9], "estimate": estimate}
        return building

    def give(self, name):
        """Find out one figure. False if it is not one that can be found out."""
        world = self.world
        if name in world.factors:
            self.factors[name] = world.factors[name]
        elif name.startswith("211:"):
            self.entered.add(name.partition(":")[2])
            self.catalog = world.with_base_prices(self.entered)
        elif name == "then":
            self.offer = world.offer
        elif name == "usage":
            self.is_estimated = False
        elif name == "now":
            self.dollars = "each"
        elif name == "meter_size":
            self.knows_meter = True
        else:
            return False
        return True
