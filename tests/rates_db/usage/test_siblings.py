"""One known year, as files with corrections, missed readings, parts of bills and stray units."""

import csv
import io
from datetime import date
from decimal import Decimal
from itertools import accumulate

import pytest

from rates_db.usage.model import NeedsOption
from rates_db.usage.reader import usage_case
from tests.helpers import refusal, run, said
from tests.rates_db.usage.reading import read, workbook

USED = [186, 151, 104, 52, 27, 19, 17, 21, 39, 88, 147, 192]
READS = [date(2024 + at // 12, at % 12 + 1, 14 + at % 3) for at in range(13)]
MONTHS = [f"{day:%b %Y}" for day in READS[:12]]
NAMES = [month[:3] for month in MONTHS]
DIAL = list(accumulate(USED, initial=3120))
YEAR, DOLLARS = 1043, Decimal("1129.41")


def cost(therms, fixed="18.50"):
    return Decimal(fixed) + Decimal("0.87") * therms


COSTS = [cost(each) for each in USED]


def but(values, **changes):
    """The values, with another at some places: `at3=0`."""
    return [changes.get(f"at{at}", value) for at, value in enumerate(values)]


def rows(*columns):
    return [list(row) for row in zip(*columns, strict=True)]


def bills(used=USED, *more):
    costs = [cost(each) if isinstance(each, int) else "" for each in used]
    return rows(READS[:-1], READS[1:], used, costs, *more)


def text(table, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(table)
    return out.getvalue()


FORMS = {
    "csv": lambda head, body: text([*head, *body]),
    "newest first": lambda head, body: text([*head, *body[::-1]]),
    "paste": lambda head, body: text([*head, *body], "\t"),
    "workbook": lambda head, body: workbook([*head, *body]),
}


def totals(usage):
    found = usage.chosen.bills
    dollars = [bill.billed for bill in found if bill.billed is not None]
    assert usage.chosen.therms == sum(bill.therms for bill in found)
    return usage.chosen.therms, round(sum(dollars), 2) if dollars else None


BILLS = "From,To,Therms,Amount"
HIGH = but(USED, at3=96, at4=-17)
KINDS = but(["Actual"] * 12, at2="Estimated", at3="Estimated")
CREDIT = [-35, cost(-35, "0")]
OVER = but(USED, at2=139)
OVER_BY_DAY = [row[1:] for row in bills(OVER)]
SHIFTED = but(MONTHS, at4=MONTHS[5], at9=MONTHS[8])
SUPPLY = [Decimal("0.46") * each for each in USED]
DELIVERY = [whole - part for whole, part in zip(COSTS, SUPPLY, strict=True)]
TAX = [round(each / 15, 2) for each in COSTS]
BEFORE_TAX = [whole - tax for whole, tax in zip(COSTS, TAX, strict=True)]
NET = [DELIVERY[at] - TAX[at] for at in range(12)]
PRICED = ["", *COSTS]

# Each is a header, its rows, the dollars that they come to, and words of the warning.
SIBLINGS = {
    "true-up": (BILLS, bills(HIGH), DOLLARS, "one bill of 79 therms"),
    "true-up by month": (
        "Month,Therms",
        rows(MONTHS, but(HIGH, at4="(17)")),
        None,
        "one bill of 79 therms, from Apr 1, 2024 to Jun 1, 2024",
    ),
    "true-up by read date": ("Read Date,Therms,Cost", [r[1:] for r in bills(HIGH)], DOLLARS, "79"),
    "true-up of two estimates": (
        f"{BILLS},Type of Read",
        bills(but(USED, at2=130, at3=100, at4=-47), KINDS),
        DOLLARS,
        "one bill of 183 therms",
    ),
    "true-up larger than a bill": (
        BILLS,
        bills(but(USED, at2=200, at3=20, at4=-37)),
        DOLLARS,
        "one bill of 183 therms",
    ),
    "true-up last": (BILLS, bills(but(USED, at10=350, at11=-11)), DOLLARS, "339 therms"),
    "credit for the same days": (
        f"{BILLS},Status",
        [*bills(OVER, [""] * 12), [*READS[2:4], *CREDIT, "Adjusted"]],
        DOLLARS,
        "is taken off the bill",
    ),
    "credit on its own day": (
        "Bill Date,Therms,Amount",
        [*OVER_BY_DAY[:3], [date(2024, 4, 25), *CREDIT], *OVER_BY_DAY[3:]],
        DOLLARS,
        "is taken off the bill",
    ),
    "credit over three bills": (
        BILLS,
        [*bills(OVER), [READS[1], READS[4], *CREDIT]],
        DOLLARS,
        "one bill of 307 therms",
    ),
    "credit for part of a bill's days": (
        BILLS,
        [*bills(OVER), [READS[2], date(2024, 3, 31), *CREDIT]],
        DOLLARS,
        "one bill of 104 therms",
    ),
    "a correction that adds": (
        BILLS,
        [*bills(but(USED, at2=69)), [*READS[2:4], 35, cost(35, "0")]],
        DOLLARS,
        "parts of one bill",
    ),
    "credit for a bill before the file": (
        BILLS,
        [[date(2023, 12, 14), READS[0], *CREDIT], *bills()],
        DOLLARS,
        "corrects a bill that is not in the file",
    ),
    "rebill over two bills": (
        f"{BILLS},Notes",
        [*bills(OVER, [""] * 12), [READS[2], READS[4], 156, cost(156, "37"), "Rebill"]],
        DOLLARS,
        "takes their place",
    ),
    "rebill that the readings show to be the balance": (
        "From,To,Therms,Prior Read,Present Read",
        but(
            rows(READS[:-1], READS[1:], USED, DIAL[:-1], DIAL[1:]),
            at3=[READS[3], READS[4], 70, DIAL[3], DIAL[3] + 70],
            at4=[READS[3], READS[5], 9, DIAL[3], DIAL[5]],
        ),
        None,
        "one bill of 79 therms",
    ),
    "reversal on a later day": (
        "Bill Date,Therms,Status",
        [
            *rows(READS[1:], but(OVER, at3=156), [""] * 12),
            [READS[4], -139, "Reversal"],
        ],
        None,
        "canceled",
    ),
    "reversal and rebill with the next bill": (
        "Bill Date,Therms,Amount",
        [*OVER_BY_DAY, [READS[4], -139, -cost(139)], [READS[4], 104, cost(104)]],
        DOLLARS,
        "takes its place",
    ),
    "two alike in a month": (
        "Month,Therms,Amount",
        rows(but(MONTHS, at6=MONTHS[5]), but(USED, at5=18, at6=18), COSTS),
        DOLLARS,
        "two bills",
    ),
    "not read, and caught up": (
        "Date,Therms",
        rows(READS[1:], but(USED, at1="No read", at2=255)),
        None,
        "one bill of 255 therms",
    ),
    "a larger part": (
        "Month,Therms,Total Gas Cost,Total Delivery Cost",
        rows(MONTHS, USED, SUPPLY, [each + 30 for each in DELIVERY]),
        None,
        "Total Gas Cost",
    ),
    "two in a month": ("Period,Therms,Cost", rows(SHIFTED, USED, COSTS), DOLLARS, "two bills"),
    "two in a bare month": ("Month,Therms", rows([m[:3] for m in SHIFTED], USED), None, "two"),
    "a month in two parts": (
        "Month,Therms",
        [*rows(MONTHS, but(USED, at2=60)), [MONTHS[2], 44]],
        None,
        "parts of one bill",
    ),
    "zero reading": (
        "Date,Meter Reading (therms),Amount",
        rows(READS, but(DIAL, at4=0), PRICED),
        DOLLARS,
        "one bill of 79 therms",
    ),
    "two zeros": ("Date,Index (therms)", rows(READS, but(DIAL, at4=0, at5=0)), None, "98 therms"),
    "zero first": (
        "Date,Index (therms)",
        [[date(2023, 12, 14), 0], *rows(READS, DIAL)],
        None,
        "too far below",
    ),
    "zero in a pair": (
        "From,To,Previous Reading,Current Reading,Unit",
        rows(READS[:-1], READS[1:], but(DIAL, at4=0)[:-1], but(DIAL, at4=0)[1:], ["therms"] * 12),
        None,
        "one bill of 79 therms",
    ),
    "a dropped digit": ("Date,Index (therms)", rows(READS, but(DIAL, at4=361)), None, "79 therms"),
    "a further digit": ("Date,Index (therms)", rows(READS, but(DIAL, at4=36130)), None, "79 t"),
    "an estimate too high": ("Date,Index (therms)", rows(READS, but(DIAL, at4=3700)), None, "79"),
    "blank reading": (
        "Date,Reading (therms),Cost",
        rows(READS, but(DIAL, at10=""), PRICED),
        DOLLARS,
        "one bill of 235 therms",
    ),
    "no access": ("Date,Index (therms)", rows(READS, but(DIAL, at10="no access")), None, "235"),
    "blank use beside readings": (
        "Date,Reading,Therms",
        rows(READS, DIAL, but(["", *USED], at5="")),
        None,
        "worked out from the meter readings",
    ),
    "missed, under an unknown heading": (
        "Date,Therms,Odometer",
        rows(READS, but(["", *USED], at2="", at3=""), but(DIAL, at2="")),
        None,
        "one bill of 255 therms",
    ),
    "missed, and caught up": (
        "Date,Reading,Therms",
        rows(READS, but(DIAL, at2="missed"), but(["", *USED], at2="", at3=255)),
        None,
        "one bill of 255 therms",
    ),
    "missed, with a spreadsheet's differences": (
        "Date,Meter,Therms",
        rows(READS, but(DIAL, at2=""), but(["", *USED], at2=-DIAL[1], at3=DIAL[3])),
        None,
        "one bill of 255 therms",
    ),
    "missed, with errors": (
        "Date,Dial,Therms",
        rows(READS, but(DIAL, at2="n/a"), but(["", *USED], at2="#VALUE!", at3="#VALUE!")),
        None,
        "one bill of 255 therms",
    ),
    "missed, in a pair": (
        "From,To,Prior Read,Present Read,Therms",
        rows(
            READS[:-1],
            READS[1:],
            but(DIAL, at2="")[:-1],
            but(DIAL, at2="")[1:],
            but(USED, at1="", at2=""),
        ),
        None,
        "one bill of 255 therms",
    ),
    "whole first": (
        "Month,Bill incl. tax,Therms,Cost",
        rows(MONTHS, COSTS, USED, SUPPLY),
        DOLLARS,
        "",
    ),
    "two totals": (
        "Month,Therms,Total Gas Cost,Total Bill",
        rows(MONTHS, USED, SUPPLY, COSTS),
        DOLLARS,
        "",
    ),
    "before and after tax": (
        "Month,Therms,Total before tax,Total after tax",
        rows(MONTHS, USED, BEFORE_TAX, COSTS),
        DOLLARS,
        "",
    ),
    "parts that add up": (
        "Month,Therms,Gas Cost,Pipes,Tax,All In",
        rows(MONTHS, USED, SUPPLY, NET, TAX, COSTS),
        DOLLARS,
        "",
    ),
    "a subtotal": (
        "Month,Therms,Supply,Delivery,Subtotal,Tax,Owed",
        rows(MONTHS, USED, SUPPLY, NET, BEFORE_TAX, TAX, COSTS),
        DOLLARS,
        "",
    ),
    "only parts": (
        "Month,Therms,Gas Cost,Delivery",
        rows(MONTHS, USED, SUPPLY, DELIVERY),
        None,
        "Gas Cost",
    ),
    "a part and what is due": (
        "Month,Therms,Gas Cost,Amount Due",
        rows(MONTHS, USED, SUPPLY, COSTS),
        None,
        "Gas Cost",
    ),
    "a part alone": ("Month,Therms,Gas Cost", rows(MONTHS, USED, SUPPLY), sum(SUPPLY), "gas alone"),
    "no water": (
        "Month,Therms,Water (gal),Total Bill",
        rows(MONTHS, USED, ["-"] * 12, COSTS),
        DOLLARS,
        "",
    ),
    "a dash for no use": (
        BILLS,
        but(bills(but(USED, at6=38)), at7=[*READS[7:9], "–", cost(0)]),
        DOLLARS,
        "read as no use",
    ),
    "a dash for no dollars": (
        "Month,Therms,Amount",
        [*rows(MONTHS, USED, COSTS), [MONTHS[3], "-", "$ -"]],
        DOLLARS,
        "",
    ),
}


@pytest.mark.parametrize("name", SIBLINGS)
def test_the_year_is_whole_and_what_was_done_is_said(name):
    header, body, dollars, note = SIBLINGS[name]
    for form, written in FORMS.items():
        usage = read(written([header.split(",")], body))
        assert totals(usage) == (YEAR, dollars), form
        assert note in said(usage.warnings), form
        assert "no bill for" not in said(usage.warnings), form


@pytest.mark.parametrize("form", FORMS)
def test_two_bills_in_a_month_keep_their_order(form):
    usage = read(FORMS[form]([["Month", "Therms"]], rows(SHIFTED, USED)))
    assert [(f"{b.start:%b %Y}", b.therms) for b in usage.chosen.bills] == [
        *zip(MONTHS, USED, strict=True)
    ]


DATED = rows(MONTHS, USED, COSTS)
UNITS = {
    "below the headings": ([["Month", "Usage", "Cost"], ["Sample Hall"], ["", "Dth", "$"]], DATED),
    "in the first cell": ([["Month", "Usage", "Cost"], ["Units: Dth"]], DATED),
    "over the dollars": ([["Month", "Usage", "Cost"], ["", "", "Units: Dth"]], DATED),
    "with the year on the last month": (
        [["", *(f"{name}Dth" for name in NAMES[:-1]), "Dec 2021 Dth"]],
        [["Hall", *USED]],
    ),
    "beside a fuel": ([["Month", "Usage", "Cost"], ["Fuel: Gas", "Unit: Dth"]], DATED),
    "with no heading for the month": ([["", "Consumption", "Spend"], ["", "(Dth)", ""]], DATED),
    "below the table": ([["Month", "Usage", "Cost"], *DATED], [["All figures are in Dth"]]),
    "after each month": ([["Site", *(f"{m} (Dth)" for m in MONTHS)]], [["Hall", *USED]]),
    "before each month": ([[*(f"Dth {m}" for m in NAMES), "Total Dth"]], [[*USED, YEAR]]),
    "with each month's cost": (
        [["Meter", *(f"{m} {word}" for m in MONTHS for word in ("Dth", "Cost"))]],
        [["M1", *(figure for row in DATED for figure in row[1:])]],
    ),
    "after the months": ([["", *MONTHS, "Unit"]], [["Gas", *USED, "Dth"]]),
    "before the months": ([["Site", "Unit", *MONTHS]], [["Hall", "Dth", *USED]]),
    "under the months": ([["", *MONTHS], ["", *["Dth"] * 12]], [["Usage", *USED]]),
    "under a row of months": ([["", *MONTHS], ["Usage", *USED]], [["Units: Dth"]]),
    "with a row of totals": (
        [["Site", *(f"{m} Dth" for m in MONTHS)], ["Hall", *USED]],
        [["Total", *USED]],
    ),
}


@pytest.mark.parametrize("name", UNITS)
def test_the_unit_is_found(name):
    for form, written in FORMS.items():
        usage = read(written(*UNITS[name]))
        assert [bill.therms for bill in usage.chosen.bills] == [10 * each for each in USED], form


@pytest.mark.parametrize("order", [list, sorted])
def test_months_across_take_the_year_from_the_last_heading(order):
    names, used = zip(*order(zip(NAMES, USED, strict=True)), strict=True)
    header = ["Site", *(f"{name} therms" for name in names), "Year 2021"]
    usage = read(text([header, ["Hall", *used, YEAR], ["Shed", *used, YEAR]]), meter="all")
    assert [(bill.start, bill.therms) for bill in usage.chosen.bills] == [
        (date(2021, at + 1, 1), 2 * each) for at, each in enumerate(USED)
    ]


def test_a_date_that_was_saved_as_a_number_with_a_point():
    (bill,) = read("From,To,Therms\n20240116.0,20240214.0,186.0").chosen.bills
    assert (bill.start, bill.end) == (date(2024, 1, 16), date(2024, 2, 14))


def test_two_meters_beside_bare_months_have_the_same_year():
    table = [["Month", "North therms", "South therms"], *rows(NAMES, USED, USED)]
    assert [bill.therms for bill in read(text(table), meter="all").chosen.bills] == [
        2 * each for each in USED
    ]


FROM_ZERO = [each - DIAL[0] for each in DIAL]


@pytest.mark.parametrize(
    ("header", "body"),
    [
        ([], rows(READS, FROM_ZERO)),
        ([], rows(READS, FROM_ZERO)[:7]),
        ([], rows(READS, DIAL)[:4]),
        ([], rows(READS[6:], FROM_ZERO[:7])),
        ([], rows(READS, but(DIAL, at4=0))),
        ([], rows(READS, [(each + 6400) % 10_000 for each in DIAL])),
        ([["Date", "Therms"]], rows(READS, FROM_ZERO)),
        ([["Date", "Gas", "Cost"]], rows(READS, FROM_ZERO, PRICED)),
    ],
)
def test_readings_that_are_not_called_so_are_asked_about(header, body):
    for written in FORMS.values():
        with pytest.raises(NeedsOption, match="only rise"):
            read(written(header, body), unit="therms")
        usage = read(written(header, body), unit="therms", columns={1: "reading"})
        assert usage.chosen.therms == sum(USED[: len(body) - 1])


def test_readings_beside_their_differences_need_no_headings():
    assert read(text(rows(READS[1:], DIAL[1:], USED)), unit="therms").chosen.therms == YEAR


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (rows(MONTHS, USED)[6:], (504, None)),
        (rows(MONTHS, USED)[:7], (556, None)),
        (
            [["Month", "Therms", "Cost"], *rows(MONTHS, sorted(USED), sorted(COSTS))],
            (YEAR, DOLLARS),
        ),
        ([BILLS.split(","), *bills(but(USED, at6=0, at7=38))], (YEAR, DOLLARS)),
        ([["Date", "Index"], *rows(READS, FROM_ZERO)], (YEAR, None)),
        ([["Date", "Index"], *rows(READS, but(DIAL, at7=DIAL[6]))], (YEAR, None)),
        (
            [["Month", "Therms", "Amount"], *rows(MONTHS, USED, ["94.10"] * 12)],
            (YEAR, Decimal("1129.2")),
        ),
        ([["Month", "Therms", "Cost", "Tax"], *rows(MONTHS, USED, COSTS, TAX)], (YEAR, DOLLARS)),
        (
            [
                ["Month", "Therms", "Current Charges", "Amount Due"],
                *rows(MONTHS, USED, COSTS, [c + 40 for c in COSTS]),
            ],
            (YEAR, DOLLARS),
        ),
        (
            [
                ["Month", "Therms", "Gas Cost", "Temp", "HDD"],
                *rows(MONTHS, USED, COSTS, [70.5 - u / 4 for u in USED], [u * 5.5 for u in USED]),
            ],
            (YEAR, DOLLARS),
        ),
    ],
)
def test_an_ordinary_file_that_looks_like_one_is_left_as_it_is(table, expected):
    usage = read(text(table), unit="therms")
    assert totals(usage) == expected
    assert all(bill.days < 35 for bill in usage.chosen.bills)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (but(bills(), at1=[*READS[1:3], -151, cost(151)]), "row 3: Its usage is negative"),
        (bills(but(USED, at4=-2000)), "row 6: Its usage is negative"),
        ([*bills(), [*READS[2:4], 110, cost(110)]], "same period as row 4"),
        ([*bills(), [READS[2], READS[4], 160, cost(160)]], "overlaps"),
    ],
)
def test_what_nothing_explains_is_refused(body, cause):
    assert cause in refusal(lambda: read(text([BILLS.split(","), *body])))


def test_a_month_given_twice_is_not_added_up():
    table = [["Month", "Therms"], *rows(MONTHS, USED), [MONTHS[2], 110]]
    assert "same period" in refusal(lambda: read(text(table)))


def extract(**accounts):
    body = [[name, *row] for name, own in accounts.items() for row in own]
    return text([["Account", *BILLS.split(",")], *body])


def test_one_accounts_credit_stops_only_that_account():
    table = extract(A1=bills(HIGH), B2=bills(HIGH)[4:5])
    assert totals(read(table, meter="A1")) == (YEAR, DOLLARS)
    assert "B2 cannot be read" in said(read(table).warnings)
    assert "Choose one" in refusal(lambda: usage_case(read(table)))
    for meter in ("B2", "all"):
        assert "row 14: Its usage is negative" in refusal(lambda m=meter: read(table, meter=m))


def test_one_meters_falling_reading_stops_only_that_meter():
    table = (
        "Meter,From,To,Prior Read,Present Read\nA,1/15/24,2/14/24,10,90\nB,1/15/24,2/14/24,510,436"
    )
    assert read(table, meter="A", unit="therms").chosen.therms == 80
    assert "falls from 510" in refusal(lambda: read(table, meter="B", unit="therms"))


def batch(folder, table, code=0):
    """Each account's therms and error, or what the command said if it is to fail."""
    (folder / "in.csv").write_text(table)
    output = run("batch", folder / "in.csv", "--out", folder / "out.csv", code=code)
    if code:
        return output
    results = csv.DictReader((folder / "out.csv").read_text("utf-8-sig").splitlines())
    return {row["account"]: (row["therms"], row["error"][:28]) for row in results}


def test_a_batch_and_the_accounts_take_credits(tmp_path):
    netted = [*bills(OVER), [*READS[2:4], *CREDIT]]
    assert batch(tmp_path, extract(A1=bills(HIGH), B2=bills(HIGH)[4:5], C3=netted)) == {
        "A1": ("1043", ""),
        "B2": ("", "row 14: Its usage is negativ"),
        "C3": ("1043", ""),
    }
    assert "Loaded 2 accounts" in run("accounts", "load", tmp_path / "in.csv")


def accounts(body):
    return [[name, *row] for name in ("A1", "B2") for row in body]


@pytest.mark.parametrize(
    "table",
    [
        [["Account", "Month", "Usage"], ["", "", "therms"], *accounts(rows(MONTHS, USED))],
        [["Account", "Month", "Usage"], ["Units: therms"], *accounts(rows(MONTHS, USED))],
        [
            ["Account", *(f"{m} therms" for m in NAMES), "Total therms", "Year 2024"],
            *accounts([[*USED, YEAR, YEAR]]),
        ],
        [["Account", *MONTHS], ["", *["therms"] * 12], *accounts([USED])],
        [["Account", "Month", "Therms"], *accounts(rows(SHIFTED, USED))],
        [["Account", "Date", "Index (therms)"], *accounts(rows(READS, but(DIAL, at4=0)))],
        [
            ["Account", "Date", "", "Therms"],
            *accounts(rows(READS, but(DIAL, at2=""), but(["", *USED], at2="", at3=""))),
        ],
    ],
)
def test_an_extract_is_read_as_a_file_is(tmp_path, table):
    assert batch(tmp_path, text(table)) == {"A1": ("1043", ""), "B2": ("1043", "")}


def test_an_extract_of_readings_that_are_called_therms_is_asked_about(tmp_path):
    table = [["Account", "Date", "Therms"], *accounts(rows(READS, DIAL))]
    assert "only rise" in batch(tmp_path, text(table), code=2)
