import csv
import io
import random
from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rates_db import InputError, parse_case
from rates_db.base.money import plain
from rates_db.usage.reader import usage_case
from tests.rates_db.usage.reading import bills_of, feed, read, series, workbook, zipped

DATE_FORMS = [
    "%Y-%m-%d",
    "%m/%d/%Y",
    "%m/%d/%y",
    "%d/%m/%Y",
    "%d.%m.%Y",
    "%b %d, %Y",
    "%d-%b-%y",
    "%B %d %Y",
    "%Y%m%d",
    "%Y-%m-%dT00:00:00",
    "%a %m/%d/%Y 12:00 AM",
    "serial",
]
UNITS = {
    "therms": 1,
    "Dth": 10,
    "MMBtu": 10,
    "kBtu": Decimal("0.01"),
    "CCF": Decimal("1.037"),
    "MCF": Decimal("10.37"),
}


def laid_out(layout, reads, amounts, day, number, chance):
    """The header and rows of a history in one layout. The last column has the figures."""
    start, end = chance.choice(
        [
            ("Start", "End"),
            ("From", "To"),
            ("Start Date", "End Date"),
            ("period_start", "period_end"),
        ]
    )
    bills = list(zip(reads, reads[1:], amounts, strict=False))
    name = chance.choice(["Usage", "Consumption", "Gas used", "Quantity"])
    if layout == "days":
        rows = [[day(b), str((b - a).days), number(x)] for a, b, x in bills]
        return ["Read date", "Days", name], rows
    if layout == "starts":
        return [start, name], [*([day(a), number(x)] for a, _, x in bills), [day(reads[-1]), ""]]
    if layout == "dials":
        return ["Read date", "Meter reading"], [
            [day(d), number((99_000 + sum(amounts[:n], Decimal("0.00"))) % 100_000)]
            for n, d in enumerate(reads)
        ]
    less = timedelta(layout == "inclusive")
    return [start, end, name], [[day(a), day(b - less), number(x)] for a, b, x in bills]


def saved(table, chance):
    """A table as a workbook, or as text in a random dialect and encoding."""
    if chance.random() < 0.15:
        return workbook(table)
    out = io.StringIO()
    csv.writer(
        out,
        delimiter=chance.choice(",;\t|"),
        lineterminator=chance.choice(["\n", "\r\n", "\r"]),
        quoting=chance.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
    ).writerows(table)
    encoding = chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
    return out.getvalue().encode(encoding)


def written(chance):
    """One history in a random mix of forms, and the bills that it must read back as."""
    reads = [date(2022, chance.randint(1, 12), chance.randint(13, 20))]
    for _ in range(chance.randint(4, 14)):
        reads.append(reads[-1] + timedelta(chance.randint(28, 33)))
    amounts = [Decimal(chance.randint(1, 90_000) * 10 + 5) / 100 for _ in reads[1:]]
    unit, form, comma = chance.choice(list(UNITS)), chance.choice(DATE_FORMS), chance.random() < 0.3
    expected = [
        f"{a} {b} {plain(x * UNITS[unit])}"
        for a, b, x in zip(reads, reads[1:], amounts, strict=False)
    ]
    grouped = chance.choice(["", ","])

    def day(value):
        return str((value - date(1899, 12, 30)).days) if form == "serial" else value.strftime(form)

    def number(value):
        return f"{value:{grouped}}".translate(str.maketrans(",.", ".,") if comma else {})

    layout = chance.choice(["exclusive", "inclusive", "days", "starts", "dials"])
    in_column = chance.random() < 0.4
    header, rows = laid_out(layout, reads, amounts, day, number, chance)
    header[-1] += "" if in_column else f" ({unit})"
    header += ["Units"] * in_column + ["Cost", "Notes"]
    rows = [[*row, *[unit] * in_column, f"${number(Decimal('1234.50'))}"] for row in rows]
    if chance.random() < 0.4:
        rows.reverse()
    if chance.random() < 0.3:
        rows.insert(chance.randrange(len(rows)), [])
    if chance.random() < 0.3:
        rows.append(["Total", *[""] * (len(header) - 4 - in_column), number(sum(amounts))])
    header = [chance.choice([str.upper, str.lower, str])(heading) for heading in header]
    title = [["Café usage history"], ["Account", "0042"], []]
    data = saved([*title[: chance.choice([0, 3])], header, *rows], chance)
    return zipped({"export": data}) if chance.random() < 0.15 else data, expected


@pytest.mark.parametrize("seeds", range(4))
def test_any_mix_of_forms_reads_back_the_same_bills(seeds):
    for seed in range(seeds * 100, seeds * 100 + 100):
        data, expected = written(random.Random(seed))
        # Among random amounts, the use across a rollover need not look ordinary.
        assert bills_of(data, dial_fall="rollover") == expected, seed


def reads_or_refuses(data):
    try:
        return bool(parse_case(usage_case(read(data))))
    except InputError as error:
        return bool(str(error))


@given(st.sampled_from([b"", b"PK\x03\x04", b"<", b"\xff\xfe", b"Month,Therms\n"]), st.binary())
def test_random_bytes_never_give_a_traceback(head, rest):
    assert reads_or_refuses(head + rest)


WORDS = [
    "Date",
    "Start",
    "End",
    "Therms",
    "Days",
    "Reading",
    "Meter",
    "Time",
    "Year",
    "Delivered",
    "Cost",
    "Jan",
    "Feb",
    "Mar",
    "Total",
    "",
    "0",
    "-1",
    "1",
    "31",
    "2024",
    "1,234",
    "1e99",
    "1/2/24",
    "2024-01",
    "2024-01-01",
    "2024-01-02",
    "2099-12-31",
    "13:00",
    "nan",
]


@settings(max_examples=500)
@given(st.lists(st.lists(st.sampled_from(WORDS), max_size=5), max_size=7))
def test_random_tables_never_give_a_traceback(rows):
    assert reads_or_refuses("\n".join("\t".join(row) for row in rows).encode())


def test_damaged_files_never_give_a_traceback():
    chance = random.Random(1)
    months = [(1704067200 + n * 2592000, 2592000, 100) for n in range(3)]
    for _ in range(400):
        data = bytearray(
            feed(series("a", months)).encode() if chance.random() < 0.3 else written(chance)[0]
        )
        for _ in range(chance.randint(1, 4)):
            data[chance.randrange(len(data))] = chance.choice(b'0919,;/-\n" \xff\0a')
        assert reads_or_refuses(bytes(data))
