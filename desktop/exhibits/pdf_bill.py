"""What was read from a PDF bill, and what was left blank."""

from desktop.exhibits.json_output import Json, usage_json
from desktop.exhibits.model import Bullets, Cell, Exhibit, ExhibitPart, Table, count
from desktop.exhibits.usage import UNIT_NAMES
from desktop.text.wording import number, to_the_cent, wording
from rates_db.base.dates import us_date
from rates_db.base.money import plain
from rates_db.usage.model import Usage
from rates_db.usage.pdf.model import Figure, Period, Proposal

_UNCONFIRMED = "These figures are read from a PDF, and are not confirmed. Check them on the bill."


def _figures(bill: Proposal) -> dict[str, Figure | Period | None]:
    return {
        "Period": bill.period,
        "Usage": bill.used,
        "Current charges": bill.charges,
        "Gas price": bill.gas_price,
    }


def _blanks(bill: Proposal) -> list[str]:
    blanks = [name for name, figure in _figures(bill).items() if figure is None]
    return blanks if bill.history else [*blanks, "Past months"]


def _notes(bill: Proposal, usage: Usage | None) -> list[str]:
    notes = [_UNCONFIRMED]
    blanks = _blanks(bill)
    if blanks:
        notes.append(f"Left blank, as not found or not sure: {', '.join(blanks).lower()}.")
    return notes + [wording()(warning) for warning in (usage.warnings if usage else ())]


def what_the_bill_says(bill: Proposal, usage: Usage | None) -> Exhibit:
    unit, texts = UNIT_NAMES.get(bill.unit or "", ""), {}
    if bill.period:
        days = (bill.period.end - bill.period.start).days
        start, end = us_date(bill.period.start), us_date(bill.period.printed_end)
        texts["Period"] = f"{start} to {end}, {days} days"
    if bill.used:
        estimated = ", estimated" if bill.is_estimated else ""
        texts["Usage"] = f"{number(bill.used.value)} {unit}{estimated}"
    if bill.charges:
        texts["Current charges"] = to_the_cent(bill.charges.value)
    if bill.gas_price:
        texts["Gas price"] = f"${bill.gas_price.value:f} per {unit.removesuffix('s')}"
    rows: list[list[Cell]] = [
        [name, texts[name], str(figure.boxes[0].page + 1)]
        for name, figure in _figures(bill).items()
        if figure
    ]
    parts: list[ExhibitPart] = [Table(["Figure", "Taken as", "Page"], rows)]
    if bill.history:
        rows = [[wording().month(each.month), count(each.used.value)] for each in bill.history]
        parts.append(Table(["Past month", f"Usage, {UNIT_NAMES[bill.history_unit or '']}"], rows))
    return Exhibit("", [*parts, Bullets("Please note", _notes(bill, usage))])


def bill_json(bill: Proposal, usage: Usage | None) -> Json:
    """The keys of any usage file, and the bill's own figures under `pdf`."""

    def text(figure: Figure | None) -> str | None:
        return f"{figure.value:f}" if figure else None

    nothing = Usage((), None, 1, {}, (), None, (), ())
    data = usage_json(usage) if usage else usage_json(nothing) | {"therms": None}
    return data | {
        "warnings": _notes(bill, usage),
        "pdf": {
            "start": bill.period.start.isoformat() if bill.period else None,
            "end": bill.period.end.isoformat() if bill.period else None,
            "usage": plain(bill.used.value) if bill.used else None,
            "unit": bill.unit,
            "current_charges": text(bill.charges),
            "gas_price": text(bill.gas_price),
            "history": [
                {"month": f"{each.month:%Y-%m}", "usage": text(each.used)} for each in bill.history
            ],
            "history_unit": bill.history_unit,
        },
    }
