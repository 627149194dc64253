"""What `--json` prints. Scripts rely on these names: add to them, and never rename."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from desktop.text import phrases
from desktop.text.wording import wording
from rates_db.advice.comparison import Comparison
from rates_db.advice.situation import PAID
from rates_db.advice.verdict import Choice
from rates_db.analysis.summary_bill import Amounts, SummaryBill
from rates_db.base.money import cents, ended, plain, total
from rates_db.model.bills import Bill
from rates_db.model.tariff import GROUPS
from rates_db.pricing.bill_check import BillCheck
from rates_db.pricing.charges.lines import BillResult, Line
from rates_db.pricing.mechanisms.fixed_bill import FixedResult
from rates_db.pricing.rates.result import ADVISED, RateResult
from rates_db.usage.model import Usage

Json = dict[str, Any]


def _amount(value: Decimal | None) -> str | None:
    return None if value is None else f"{cents(value):f}"


def _number(value: Decimal | None) -> str | None:
    return None if value is None else plain(value)


def comparison_json(comparison: Comparison) -> Json:
    say, advice = wording(), comparison.advice
    data: Json = {
        "priced_on": comparison.priced_on.isoformat(),
        "catalog_version": comparison.catalog_version,
        "therms": plain(comparison.therms),
        "is_year": comparison.is_year,
        "lowest": comparison.lowest,
        "saving": _amount(comparison.saving),
        "say": [say(sentence) for sentence in advice.say],
        "ask": phrases.question(say, advice) or None,
        "warnings": [say(warning) for warning in comparison.warnings],
        "rates": [_rate(rate) for rate in comparison.rates],
        "now": _now(comparison),
        "choices": [_choice(choice) for choice in comparison.choices if choice.id != ADVISED],
        "read_out": [say(sentence) for sentence in advice.read_out],
        "advice": {
            "choice": advice.choice.id if advice.choice else None,
            "verdict": advice.verdict,
            "next_step": advice.next_step,
        },
    }
    year = comparison.estimate
    if year:
        low, high = year.therms_range
        data["estimate"] = {"shape": year.shape, "low": plain(low), "high": plain(high)}
    if comparison.buildings:
        data["buildings"] = [
            {"name": building.case.customer.name, **comparison_json(building)}
            for building in comparison.buildings
        ]
    return data


def _now(comparison: Comparison) -> Json:
    now = comparison.now
    bills = [_bill(bill) for bill in now.rate.bills] if now.rate else []
    if now.source == "billed":
        bills = [
            {
                "start": str(p.start),
                "end": str(p.end),
                "therms": plain(p.therms),
                "total": _amount(p.totals[PAID]),
            }
            for p in comparison.periods
            if p.totals.get(PAID) is not None
        ]
    code = now.rate.tariff.code if now.rate else None
    data = {"source": now.source, "rate": code, "total": _amount(now.total), "bills": bills}
    data |= {"billed": _amount(now.billed), "match": _number(now.match)}
    return data | _upcoming(now.rate)


def _upcoming(rate: RateResult | None) -> Json:
    if rate is None or rate.upcoming is None:
        return {}
    day, total_then = rate.upcoming
    return {"upcoming": {"effective": str(day), "total": _amount(total_then)}}


def _choice(choice: Choice) -> Json:
    say, rate, price = wording(), choice.rate, choice.price_to_beat
    return {
        "id": choice.id,
        "rate": rate.tariff.code,
        "offer": rate.offer.name if rate.offer else None,
        "eligibility": rate.eligibility,
        "not_suited": rate.not_suited,
        "total": _amount(rate.total),
        "monthly": _amount(choice.monthly),
        "difference": _amount(choice.difference),
        "is_saving": choice.is_saving,
        "price_to_beat": None if price is None else f"{price:.4f}",
        "not_included": [phrases.omission(say, missing) for missing in rate.omissions],
        "verdict": choice.verdict,
        "low": _amount(choice.low),
        "high": _amount(choice.high),
        "depends_on": choice.depends_on.name if choice.depends_on else None,
        "break_even": _number(choice.break_even),
        "once": _amount(choice.once),
    } | _upcoming(rate)


def _rate(rate: RateResult) -> Json:
    say = wording()
    data: Json = {
        "code": rate.code,
        "name": rate.tariff.name,
        "utility": rate.utility.code,
        "utility_name": rate.utility.name,
        "sheet": rate.tariff.sheet,
        "effective": str(rate.tariff.effective),
        "eligibility": rate.eligibility,
        "reasons": [say(finding.reason) for finding in rate.findings],
        "not_suited": rate.not_suited,
        "borderline": rate.borderline is not None,
        "total": _amount(rate.total),
        "subtotals": {group: _amount(rate.subtotals.get(group)) for group in GROUPS},
        "bills": [_bill(bill) for bill in rate.bills],
        "one_time": [_line(line) for line in rate.one_time],
        "not_included": [phrases.omission(say, missing) for missing in rate.omissions],
        "assumptions": phrases.assumed(say, rate.assumptions),
        "from_filings": phrases.filings(say, rate.assumptions),
        "conditions": [phrases.condition(say, clause) for clause in rate.conditions],
    }
    data["prices_confirmed"] = rate.unconfirmed is None
    data |= _upcoming(rate)
    if rate.spread:
        data["range"] = {"low": _amount(rate.spread[0]), "high": _amount(rate.spread[1])}
    if rate.winter_spread:
        low, high = rate.winter_spread
        data["winter_range"] = {"low": _amount(low), "high": _amount(high)}
    if rate.minimum:
        data["minimum_months"] = rate.minimum.months
    if rate.fixed_bill:
        data |= _fixed_bill(rate.fixed_bill)
    return data


def _fixed_bill(fixed: FixedResult) -> Json:
    data: Json = {
        "fixed_bill": {
            "base_rate": fixed.base.code,
            "normal_therms": plain(fixed.normal_therms),
            "items": [_amount(item.amount) for item in fixed.items],
            "monthly": _amount(fixed.monthly),
            "pay_as_you_go": _amount(fixed.pay_as_you_go),
            "normal_pay_as_you_go": _amount(fixed.normal_pay_as_you_go),
        }
    }
    leaving = fixed.termination
    if leaving:
        names = ("exit_fee", "settlement", "adjustment", "cap", "total")
        data["termination"] = {name: _amount(getattr(leaving, name)) for name in names}
    return data


def _bill(bill: BillResult) -> Json:
    data: Json = {
        "start": bill.start.isoformat(),
        "end": bill.end.isoformat(),
        "therms": plain(bill.therms),
        "estimated": bill.estimated,
        "total": _amount(bill.total),
        "lines": [_line(line) for line in bill.lines],
    }
    return data if bill.late_charge is None else data | {"late_charge": _amount(bill.late_charge)}


def _line(line: Line) -> Json:
    say, item = wording(), line.item
    return {
        "label": say(item.label),
        "group": item.group,
        "quantity": plain(ended(line.quantity)),
        "price": plain(ended(item.price)),
        "amount": _amount(line.amount),
        "basis": item.basis,
        "source": say(item.source),
        "billed_by_supplier": item.billed_by_supplier,
    }


def usage_json(usage: Usage) -> Json:
    say = wording()
    used = [usage.chosen] if usage.chosen else usage.meters
    return {
        "records": sum(meter.records for meter in used),
        "therms": plain(total(meter.therms for meter in used)),
        "bills": _usage_bills(usage.chosen.bills if usage.chosen else usage.month_totals),
        "warnings": [say(warning) for warning in usage.warnings],
        "units": list(usage.units),
        "customer": usage.customer,
        "meters": [
            {"name": meter.name, "records": meter.records, "therms": plain(meter.therms)}
            for meter in usage.meters
        ],
        "skipped": [{"row": s.row, "why": say.get(f"skipped.{s.why}")} for s in usage.skipped],
    }


def _usage_bills(bills: Sequence[Bill]) -> list[Json]:
    return [
        {
            "start": bill.start.isoformat(),
            "end": bill.end.isoformat(),
            "therms": plain(bill.therms),
            "peak_day": _number(bill.peak_day),
            "billed": _amount(bill.billed),
            "estimated": bill.estimated,
            "estimated_read": bill.estimated_read,
        }
        for bill in bills
    ]


def notes_json(result: BillCheck | SummaryBill) -> Json:
    say = wording()
    return {
        "not_included": [phrases.omission(say, missing) for missing in result.omissions],
        "assumptions": phrases.assumed(say, result.assumptions),
        "from_filings": phrases.filings(say, result.assumptions),
        "warnings": [say(warning) for warning in result.warnings],
    }


def check_json(check: BillCheck) -> Json:
    _, billed, difference = check.totals() or (None, None, None)
    return {
        "rate": check.tariff.code,
        "total": _amount(total(bill.priced.total for bill in check.bills)),
        "billed": _amount(billed),
        "difference": _amount(difference),
        "bills": [
            _bill(bill.priced)
            | {"billed": _amount(bill.billed), "difference": _amount(bill.difference)}
            for bill in check.bills
        ],
        **notes_json(check),
    }


def summary_json(summary: SummaryBill) -> Json:
    def amounts(of: Amounts) -> Json:
        names = ("net", "late_charge", "gross", "shared_charge", "payment", "due", "due_late")
        return {"therms": plain(of.therms)} | {name: _amount(getattr(of, name)) for name in names}

    return {
        "rate": summary.tariff.code,
        "bill_date": summary.bill_date.isoformat(),
        "due_date": summary.due_date.isoformat(),
        "split_by": "shares" if summary.by_designated_shares else "therms",
        "schools": [
            {
                "name": member.customer.name,
                "account": member.customer.account,
                **amounts(member.amounts),
                "bill": _bill(member.bill),
            }
            for member in summary.members
        ],
        "total": amounts(summary.total),
        **notes_json(summary),
    }
