"""What an analyst has still to do: each rate's needs, and the figures behind them."""

from collections.abc import Iterator, Sequence
from datetime import date

from desktop.exhibits.model import Bullets, Cell, Exhibit, Table
from desktop.exhibits.tariff import factor_standing, formula
from desktop.text.wording import wording
from rates_db.base.dates import us_date
from rates_db.model.catalog import Catalog
from rates_db.model.factors import SUPPLIER_PRICE
from rates_db.model.idle_keys import idle_keys
from rates_db.model.tariff import Tariff
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.rates.freshness import Need, is_confirmed, needs_of_rate, why_unsigned
from rates_db.storage.catalog.changes import version_name
from rates_db.storage.catalog.corrections import uncorrected

FIGURE_HEADINGS = ("Figure", "Basis", "Value", "Where to find it", "Name")
"""Each row under these ends with a factor's name or a tariff's code."""


def _billed_rates(catalog: Catalog, day: date) -> list[Tariff]:
    """The rates that a caller can be on, as they are billed."""
    tariffs = (catalog.as_billed(each.code, day) for each in catalog.newest() if each.role != "tax")
    return [tariff for tariff in tariffs if day < (tariff.ends or date.max)]


def behind_supplier_price(catalog: Catalog) -> str | None:
    """The name of the price that a supplier's follows, if no rate in use needs it otherwise."""
    used = {name for tariff in catalog.newest() for name in tariff.factors()}
    if SUPPLIER_PRICE not in used:
        return None
    leader = catalog.factors[SUPPLIER_PRICE].follows
    followed = {catalog.factors[name].follows for name in used - {SUPPLIER_PRICE}}
    return None if leader in used | followed else leader


def _needs(rate: Tariff, book: PriceBook) -> list[Need]:
    """A rate's needs, with a price that only stands in for a supplier's named as the supplier's."""
    needs, stand_in = needs_of_rate(rate, book), behind_supplier_price(book.catalog)
    if stand_in is None:
        return needs
    label = book.catalog.factors[SUPPLIER_PRICE].label
    return [
        need._replace(name=SUPPLIER_PRICE, label=label) if need.name == stand_in else need
        for need in needs
    ]


def _listed(needs: Sequence[Need], *states: str) -> str:
    """The labels of some needs. Those of charges that only some callers pay come last."""
    listed = [need for need in needs if need.state in states]
    usual = ", ".join(dict.fromkeys(need.label for need in listed if not need.is_occasional))
    rare = ", ".join(dict.fromkeys(need.label for need in listed if need.is_occasional))
    return ". ".join(filter(None, (usual, rare and f"For some callers: {rare}")))


def standing_table(catalog: Catalog, day: date, codes: Sequence[str] = ()) -> Table:
    """Whether each rate, or each of some, is confirmed, and what it still needs."""
    book, rows = PriceBook(catalog, day, {}), list[list[Cell]]()
    for tariff in _billed_rates(catalog, day):
        if codes and tariff.code not in codes:
            continue
        needs, signed = _needs(tariff, book), catalog.signed_on(tariff)
        signing = us_date(signed) if signed and not why_unsigned(tariff, book) else "Needed"
        state = "Yes" if is_confirmed(tariff, book) else "No"
        prices = (_listed(needs, "assumed", "stale"), _listed(needs, "unset"))
        rows.append([tariff.title, state, signing, *prices])
    headings = ["Rate", "Confirmed", "Sign-off", "Assumed or out of date", "Not set"]
    return Table(headings, rows, "What each rate still needs")


def _figures(book: PriceBook) -> Iterator[list[Cell]]:
    """A row for each figure that some rate needs, ours first."""
    catalog, listed = book.catalog, set[object]()
    for rate in _billed_rates(catalog, book.day):
        for need in _needs(rate, book):
            factor = catalog.factors.get(need.name)
            if factor and factor.name not in listed:
                listed.add(factor.name)
                value, basis, _ = factor_standing(factor, book)
                state = "Out of date" if need.state == "stale" else basis
                yield [factor.label, state, value, factor.document, factor.name]
    for tariff in (catalog.tariff(each.code, book.day) for each in catalog.newest()):
        for charge in tariff.charges:
            is_unset = not charge.prices() and charge.id not in catalog.not_applying(tariff)
            if is_unset or charge.basis == "assumed":
                basis, value = ("Not set", "") if is_unset else ("Assumed", formula(charge.price))
                sheet = f"the filed sheet of {tariff.title}"
                yield [f"{tariff.title}, {charge.label}", basis, value, sheet, tariff.code]


def _to_correct(catalog: Catalog, book: PriceBook) -> Iterator[str]:
    for tariff, what in uncorrected(catalog):
        yield (
            f"{version_name(tariff)} was edited here, so it did not take this release's "
            f"correction. {what} Make the same change to it, or withdraw the edit."
        )
    for tariff in catalog.tariffs:
        yield from (f"{version_name(tariff)}, {fault}" for fault in idle_keys(tariff, catalog))
    for tariff in catalog.rates(book.day):
        fixed = tariff.fixed_bill
        if fixed is None or fixed.regular_gas is None:
            continue
        own = [n for c in tariff.charges if c.id == fixed.gas for n in c.factors()]
        is_own_set = any(catalog.factors[name].values for name in own)
        for name in fixed.regular_gas.factors():
            if is_own_set and not catalog.factors[name].values:
                yield (
                    f"Enter {name}, the regular gas price. {own[0]} is set, and {tariff.title} is "
                    "compared with paying the regular price, which is not."
                )


def _weather(catalog: Catalog) -> Iterator[str]:
    for utility in catalog.utilities.values():
        months = catalog.contents.degree_days.get(utility.weather_place)
        if months:
            place = wording().get("place", name=utility.weather_place)
            yield f"{place}: through {max(months):%B %Y}"
        else:
            yield f"{utility.name} has none. Import NOAA's file to price what follows the weather."


def checklist_of(catalog: Catalog, day: date) -> Exhibit:
    book = PriceBook(catalog, day, {})
    figures = list(_figures(book))
    advice = 'Enter what is not set, or mark it "does not apply" when you sign off.'
    return Exhibit(
        f"Checklist for {wording().day(day)}",
        [
            "" if catalog.ours else "Begin by choosing our utility.",
            standing_table(catalog, day),
            advice if figures else "",
            Bullets("To correct", list(_to_correct(catalog, book))),
            Table(FIGURE_HEADINGS, figures, "Figures to enter") if figures else "",
            Bullets("Degree days", list(dict.fromkeys(_weather(catalog)))),
            Bullets("In English on a Spanish letter", catalog.without_spanish()),
        ],
    )
