"""What `explain --json` prints. Scripts rely on these names: add to them, and never rename."""

from decimal import Decimal

from desktop.exhibits.json_output import Json, notes_json
from desktop.text.wording import wording
from rates_db.analysis.explain import Explanation
from rates_db.analysis.explain_script import script_of, weather_note
from rates_db.analysis.next_bill import NextBill
from rates_db.base.money import cents, plain
from rates_db.model.bills import Bill


def _amount(value: Decimal) -> str:
    return f"{cents(value):f}"


def _bill(bill: Bill, amount: Decimal) -> Json:
    span = {"start": bill.start.isoformat(), "end": bill.end.isoformat()}
    return span | {"therms": plain(bill.therms), "total": _amount(amount)}


def _compared_bill(bill: Bill, amount: Decimal, price: Decimal | None) -> Json:
    return _bill(bill, amount) | {
        "days": bill.days,
        "estimated_read": bill.estimated_read,
        "price_per_therm": None if price is None else plain(round(price, 5)),
    }


def explanation_json(found: Explanation, coming: NextBill) -> Json:
    """An explanation, its script in English, and next month's bill."""
    say, script, prices = wording(), script_of(found), found.therm_prices
    note = weather_note(found)
    return {
        "bill": _compared_bill(found.bill, found.total, prices.later if prices else None),
        "against": _compared_bill(
            found.against, found.against_total, prices.earlier if prices else None
        ),
        "difference": _amount(found.difference),
        "parts": {name: _amount(amount) for name, amount in found.parts.items()},
        "causes": [{"kind": each.kind, "amount": _amount(each.amount)} for each in found.causes],
        "prices_from": found.prices_from,
        "answer": say.sentences(script.answer),
        "safety": say(script.safety) if script.safety else None,
        "say": [say(each) for each in (*script.causes, *script.limits, script.next_step)],
        "action": found.action,
        "next_step": found.next_step,
        "rate": found.check.tariff.code,
        "as_billed": found.is_as_billed,
        "weather_note": say(note) if note else None,
        "next": _bill(Bill(coming.start, coming.end, coming.therms), coming.likely)
        | {"low": _amount(coming.low), "high": _amount(coming.high)},
        **notes_json(found.check),
    }
