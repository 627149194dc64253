"""Reading a PDF bill from end to end, and the bills that its figures make."""

import re
from collections.abc import Sequence
from decimal import Decimal

from msgspec.structs import replace

from rates_db.base.dates import Span, add_months
from rates_db.base.errors import InputError
from rates_db.base.messages import message
from rates_db.base.money import exactly, total
from rates_db.base.progress import Progress, no_progress
from rates_db.model.bills import USUAL_BTU_FACTOR, Bill
from rates_db.model.units import CCF_IN, check_btu_factor, to_therms
from rates_db.usage.model import MeterUsage, Usage
from rates_db.usage.pdf.charges import find_charges
from rates_db.usage.pdf.document import read_words
from rates_db.usage.pdf.figures import UNIT, BillText
from rates_db.usage.pdf.history import find_history, find_series
from rates_db.usage.pdf.model import PastMonth, Period, Proposal
from rates_db.usage.pdf.page import Word, lines_of
from rates_db.usage.pdf.period import find_period
from rates_db.usage.pdf.prices import find_gas_price, priced_lines
from rates_db.usage.pdf.used import find_used, is_estimated

_FEWEST_WORDS = 15
_MOST_FIGURES = 3000


def read_bill(content: bytes, progress: Progress = no_progress) -> Proposal:
    return propose(*read_words(content, progress))


@exactly
def propose(words: Sequence[Word], turns: tuple[int, ...] = ()) -> Proposal:
    """The figures among a bill's words that are sure enough to offer."""
    if len(words) < _FEWEST_WORDS:
        raise InputError(
            "It is a scan or a photo, with no text to read. Type the bill, or ask for the PDF "
            "from the utility's website."
        )
    printed = BillText(lines_of(words))
    if len(printed.numbers) + len(printed.dates) > _MOST_FIGURES:
        raise InputError("It has too many figures for a bill. Ask for one bill, or type it.")
    priced, series = list(priced_lines(printed)), find_series(printed)
    past = {number.piece for each in series for _, number in each.entries}
    used, unit = find_used(printed, priced, past) or (None, None)
    if used is None:
        _check_is_gas(printed)
    period, charges = find_period(printed), find_charges(printed, priced)
    if not (used or period or charges):
        raise InputError("No period, usage or charges could be read in it. Type the bill.")
    gas = find_gas_price(printed, priced, used.value, unit) if used and unit else None
    price, seller = gas or (None, None)
    history, history_unit = find_history(series, period, used, unit)
    return Proposal(
        period,
        used,
        unit,
        charges,
        price,
        history,
        history_unit,
        is_estimated(printed),
        turns,
        seller,
    )


def _check_is_gas(printed: BillText) -> None:
    text = "\n".join(line.text for line in printed.lines)
    has_gas = any(re.search(r"\btherms?\b|^gas\b", each.piece.beside) for each in printed.amounts)
    has_unit = re.search(rf"\b{UNIT}", text)
    if "kwh" in text and not has_gas and not any(number.unit for number in printed.numbers):
        raise InputError("It is an electric bill, with no gas usage. Ask for the gas bill.")
    if not re.search(r"\b(gas|therms?)\b", text) and (printed.has_other_service or not has_unit):
        raise InputError("It does not read as a gas bill. Ask for the gas bill, or type it.")


@exactly
def usage_of(proposal: Proposal, btu_factor: Decimal | None = None) -> Usage | None:
    """The bills that the figures make, or None while the period or the usage is blank."""
    period, used, unit = proposal.period, proposal.used, proposal.unit
    if period is None or used is None or unit is None:
        return None
    factor = USUAL_BTU_FACTOR if btu_factor is None else check_btu_factor(btu_factor)
    past_unit = proposal.history_unit or unit
    bills = [
        Bill(
            *_span(month, proposal.history, period), to_therms(month.used.value, past_unit, factor)
        )
        for month in proposal.history
    ]
    bills.append(
        Bill(
            period.start,
            period.end,
            to_therms(used.value, unit, factor),
            proposal.charges.value if proposal.charges else None,
            estimated_read=proposal.is_estimated,
        )
    )
    units = tuple(dict.fromkeys((unit, past_unit) if proposal.history else (unit,)))
    if btu_factor is not None:  # A price by volume needs it to get the volume back.
        bills = [replace(bill, btu_factor=btu_factor) for bill in bills]
    is_assumed = btu_factor is None and any(each in CCF_IN for each in units)
    warnings = [message("assumed.btu_factor", factor=factor)] if is_assumed else []
    if any(month.read_on is None for month in proposal.history):
        warnings.append(message("usage.past_dates_assumed"))
    meter = MeterUsage("", len(bills), total(bill.therms for bill in bills), tuple(bills))
    return Usage((meter,), meter, 1, {}, units, factor if is_assumed else None, (), (*warnings,))


def _span(month: PastMonth, history: Sequence[PastMonth], period: Period) -> Span:
    """A past bill's days. With no read dates, each is taken to start on this bill's day."""
    read_on = {each.bills_ago: each.read_on for each in history if each.bills_ago > 1}
    end = read_on.get(month.bills_ago) or add_months(period.start, 1 - month.bills_ago)
    start = read_on.get(month.bills_ago + 1)
    if start is None and month.read_on:
        start = add_months(end, -1)
    return start or add_months(period.start, -month.bills_ago), end
