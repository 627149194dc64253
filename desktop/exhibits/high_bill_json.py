"""What `explain --json` prints. Scripts rely on these names: add to them, and never rename."""

from decimal import Decimal

from desktop.exhibits.json_output import Json, notes_json
from desktop.text.wording import wording
from rates_db.analysis.explain import Explanation
from rates_db.analysis.next_bill import NextBill
from rates_db.base.money import cents, plain
from rates_db.model.bills import Bill


def _amount(value: Decimal) -> str:
    return f"{cents(value):f}"


def explanation_json(found: Explanation, coming: NextBill) -> Json:
    def bill(given: Bill, amount: Decimal) -> Json:
        span = {"start": given.start.isoformat(), "end": given.end.isoformat()}
        return span | {"therms": plain(given.therms), "total": _amount(amount)}

    return {
        "bill": bill(found.bill, found.total),
        "against": bill(found.against, found.against_total),
        "difference": _amount(found.difference),
        "parts": {name: _amount(amount) for name, amount in found.parts.items()},
        "rate": found.check.tariff.code,
        "as_billed": found.is_as_billed,
        "weather_note": wording()(found.weather_note) if found.weather_note else None,
        "next": bill(Bill(coming.start, coming.end, coming.therms), coming.likely)
        | {"low": _amount(coming.low), "high": _amount(coming.high)},
        **notes_json(found.check),
    }
