"""The choices in a quote that a customer can accept."""

from typing import NamedTuple

from desktop.exhibits.json_output import Json, comparison_json
from desktop.services.desk import HIGH_BILL
from rates_db.advice.comparison import Comparison
from rates_db.base.errors import InputError, unknown
from rates_db.base.json_text import parse_json
from rates_db.model.case import ANY_UTILITY
from rates_db.model.catalog import Catalog
from rates_db.pricing.rates.result import BUDGET, COMPANY
from rates_db.storage.quotes.outcome_note import STAY, AcceptedChoice
from rates_db.storage.quotes.record import Quote


class QuoteChoices(NamedTuple):
    every: tuple[AcceptedChoice, ...] = ()
    only: AcceptedChoice | None = None
    """The choice that "accepted" means by itself, since the quote has no other."""
    is_explanation: bool = False
    """Whether the quote is about a high bill, so that "accepted" needs no choice."""
    open: tuple[AcceptedChoice, ...] = ()
    """Those of `every` that the customer can take."""
    stay: AcceptedChoice = AcceptedChoice(STAY, "", None)
    in_letter: AcceptedChoice | None = None
    """The choice that the letter says the customer wants."""
    renewal: str | None = None
    """The id of the choice that is another term of the customer's fixed bill."""

    def named(self, typed: str) -> AcceptedChoice:
        """The choice with an id, in any case of letters."""
        for choice in self.every:
            if choice.id.casefold() == typed.strip().casefold():
                return choice
        if not self.every:
            raise InputError("This quote has no choices. Leave out the choice.")
        ids = [choice.id for choice in self.every]
        raise InputError(unknown(typed, "choice of this quote", ids))


def choices_of_quote(quote: Quote, catalog: Catalog) -> QuoteChoices:
    """The choices of a stored quote, as they were priced then."""
    case = parse_json(quote.case)
    utility = case.get("customer", {}).get("utility", ANY_UTILITY)
    reason = "high_bill" if quote.heading.rate == HIGH_BILL else case.get("reason")
    return _choices(parse_json(quote.result), utility, catalog, reason)


def choices_of_comparison(comparison: Comparison, catalog: Catalog) -> QuoteChoices:
    """The choices that a quote of this comparison will have."""
    case, result = comparison.case, comparison_json(comparison)
    return _choices(result, case.customer.utility, catalog, case.reason)


def _choices(result: Json, utility: str, catalog: Catalog, reason: str | None) -> QuoteChoices:
    is_explanation, now = reason == "high_bill", result.get("now", {})
    is_starting = reason == "new_service" and utility != ANY_UTILITY and now.get("source") == "rate"
    if is_starting and now["rate"]:
        # The rate that a new customer would start on is a choice, and there is none to stay on.
        rows = [now | {"id": now["rate"], "eligibility": "eligible"}, *result["choices"]]
    elif utility != ANY_UTILITY and "choices" in result:
        rows = result["choices"]
    else:  # Release 1.0 stored only rates, and so does a quote with no utility.
        rates = (rate for rate in result["rates"] if utility in (ANY_UTILITY, rate["utility"]))
        rows = [rate | {"id": rate["code"], "rate": rate["code"]} for rate in rates]
    titles = {tariff.code: tariff.title for tariff in catalog.contents.tariffs}
    names = {tariff.code: tariff.short_name or "" for tariff in catalog.contents.tariffs}
    every = tuple(
        AcceptedChoice(row["id"], _title(row, titles), row["total"], names.get(row["id"], ""))
        for row in rows
    )
    barred = {row["id"] for row in rows if _is_barred(row)}
    choices = QuoteChoices(
        every,
        is_explanation=is_explanation,
        open=tuple(choice for choice in every if choice.id not in barred),
        stay=AcceptedChoice(STAY, "", None) if is_starting else _stay(result, titles, names),
        in_letter=next((choice for choice in every if choice.id == result.get("accepted")), None),
        renewal=now["rate"] if now.get("source") == "agreement" else None,
    )
    if is_explanation:
        return choices
    # Several buildings can each take a choice or leave it, so one choice does not say it all.
    if len(rows) != 1 or "buildings" in result or rows[0]["eligibility"] == "ineligible":
        return choices
    return choices._replace(only=every[0])


def _is_barred(row: Json) -> bool:
    """Whether the customer cannot take a choice. A rate by its sheet alone has no verdict."""
    if "verdict" in row:
        return bool(row["verdict"] == "not_open")
    return row["eligibility"] == "ineligible" or bool(row.get("not_suited"))


def _stay(result: Json, titles: dict[str, str], names: dict[str, str]) -> AcceptedChoice:
    """The choice to change nothing. It names a rate only if every building is on that one."""
    total = result.get("now", {}).get("total")
    codes = {each.get("now", {}).get("rate") for each in result.get("buildings") or [result]}
    if len(codes) > 1 or None in codes:
        return AcceptedChoice(STAY, "", total)
    code = codes.pop()
    return AcceptedChoice(STAY, titles.get(code, code), total, names.get(code, ""))


def _title(row: Json, titles: dict[str, str]) -> str:
    if row["id"] == BUDGET:
        return "Budget plan"
    code: str = row["rate"]
    title = titles.get(code, code)
    if row["id"].endswith(COMPANY):
        return f"{title} + our gas"
    if row.get("offer") is None:
        return title
    supplier = row["offer"] or f"offer {row['id'].rpartition('+')[2]}"
    return f"{title} + {supplier}"
