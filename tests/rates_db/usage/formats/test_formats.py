import io
import json
import zipfile
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from rates_db.usage.formats import archive, text
from tests.helpers import REAL_FILES, needs_real_files, pages_of, refusal, run, run_json, said
from tests.rates_db.usage.reading import (
    CENTRAL_TIME,
    bills_of,
    feed,
    read,
    series,
    workbook,
    zipped,
)

CHICAGO = ZoneInfo("America/Chicago")
JANUARY = int(datetime(2024, 1, 1, tzinfo=UTC).timestamp())
BILL = "Month,Therms\n2024-01,120"


def hours(first_year, years=1):
    start, end = (
        int(datetime(y, 1, 1, tzinfo=CHICAGO).timestamp()) for y in (first_year, first_year + years)
    )
    return range(start, end, 3600)


def stamped(form):
    return "Start,Therms\n" + "".join(f"{form(hour)},1\n" for hour in hours(2023))


@pytest.mark.parametrize(
    "make",
    [
        lambda: stamped(lambda hour: datetime.fromtimestamp(hour, CHICAGO).isoformat()),
        lambda: stamped(lambda hour: f"{datetime.fromtimestamp(hour, CHICAGO):%m/%d/%Y %I:%M %p}"),
        lambda: stamped(lambda hour: f"{datetime.fromtimestamp(hour, UTC):%Y-%m-%dT%H:%M:%SZ}"),
        lambda: stamped(
            lambda hour: f"{datetime.fromtimestamp(hour, CHICAGO):%Y-%m-%d,%H:%M}"
        ).replace("Start", "Date,Start Time"),
        lambda: stamped(
            lambda hour: f"{datetime.fromtimestamp(hour + 3600, CHICAGO):%Y-%m-%d %H:%M}"
        ).replace("Start", "Interval End"),
        lambda: feed(CENTRAL_TIME, series("a", [(hour, 3600, 1) for hour in hours(2023)])),
        lambda: feed(series("a", [(hour, 3600, 1) for hour in hours(2023)])),
    ],
    ids=[
        "offsets",
        "wall clock",
        "utc",
        "two columns",
        "hour ending",
        "feed",
        "feed without a zone",
    ],
)
def test_hours_become_months_across_clock_changes(make):
    meter = read(make()).chosen
    assert (meter.records, len(meter.bills)) == (8760, 12)
    assert [(b.therms, b.peak_day) for b in (meter.bills[2], meter.bills[10])] == [
        (743, 24),
        (721, 25),
    ]


def test_ten_years_of_hours():
    rows = "".join(
        f"{datetime.fromtimestamp(hour, CHICAGO).isoformat()},0.5\n" for hour in hours(2014, 10)
    )
    meter = read(f"Timestamp,Therms\n{rows}").chosen
    assert (meter.records, len(meter.bills), meter.therms) == (87_648, 120, 43_824)


def daily(first, count, skip=(), extra=""):
    days = (date.fromisoformat(first) + timedelta(n) for n in range(count) if n not in skip)
    return "".join(f"{day},{day.day}{extra}\n" for day in days)


def test_part_months_are_left_out_and_a_missing_day_is_never_zero():
    usage = read("Date,Therms\n" + daily("2024-03-30", 35, skip=[16]))
    (bill,) = usage.chosen.bills
    assert (bill.therms, bill.peak_day, bill.estimated) == (Decimal("465.52"), 30, True)
    assert all(
        words in said(usage.warnings) for words in ("Mar 2024 has only 2 days", "lacks one day")
    )


def test_weekly_readings_become_months_without_a_peak():
    weeks = [date(2024, 4, 1) + timedelta(7 * n) for n in range(6)]
    (bill,) = read(
        "From,To,Therms\n" + "".join(f"{w},{w + timedelta(7)},70\n" for w in weeks)
    ).chosen.bills
    assert (bill.therms, bill.peak_day) == (300, None)


def test_a_daily_file_with_deliveries_runs_the_ledger(tmp_path):
    path = tmp_path / "days.csv"
    path.write_text(
        "date,therms,delivered,price,critical\n" + daily("2024-01-01", 31, extra=",0,1.50,yes")
    )
    lines = run_json("compare", path)["rates"][3]["bills"][0]["lines"]
    assert (
        next(line["price"] for line in lines if line["label"].startswith("Unauthorized")) == "7.5"
    )


def test_a_feed_is_followed_by_its_links_and_electricity_left_out():
    month = [(JANUARY, 31 * 86400, 5000)]
    usage = read(
        feed(series("power", month, kind=0, uom=72), series("gas", month, uom=119, power=1))
    )
    assert (usage.chosen.therms, usage.assumed_btu_factor) == (Decimal("518.5"), Decimal("1.037"))
    assert read(feed(series("a", month), series("b", month))).chosen is None
    assert "electricity only" in refusal(lambda: read(feed(series("a", month, kind=0, uom=72))))
    assert "what unit" in refusal(lambda: read(feed(series("a", month, uom=""))))


def test_a_workbook_keeps_its_digits_and_skips_sheets_without_usage():
    rows = [
        ["Bills"],
        [],
        ["Start", "End", "Therms"],
        [date(2024, 1, 1), date(2024, 1, 31), 0.1 + 0.2],
        [date(2024, 2, 1), date(2024, 2, 29), 1.234],
    ]
    assert bills_of(workbook([["Read me"]], rows)) == [
        "2024-01-01 2024-02-01 0.3",
        "2024-02-01 2024-03-01 1.234",
    ]


def test_a_zip_gives_its_gas():
    members = {
        "power.csv": "Type,Month,kWh\nElectric,2024-01,9",
        "__MACOSX/._a": b"\0\5",
        "bill.pdf": "%PDF",
        "gas.dat": workbook([["Month", "Therms"], ["2024-01", 120]]),
    }
    assert bills_of(zipped(members)) == ["2024-01-01 2024-02-01 120"]
    assert read(zipped({"a.csv": BILL, "b.csv": BILL})).chosen is None


def edited(book, name, edit):
    with zipfile.ZipFile(io.BytesIO(book)) as old:
        return zipped(
            {
                each: edit(old.read(each)) if each.endswith(name) else old.read(each)
                for each in old.namelist()
            }
        )


SMALL_BOOK = workbook([["Month", "Therms"], ["2024-01", 120]])


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda: '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><feed>&b;</feed>', "entities"),
        (lambda: "<a>" * 100, "nested over 40 deep"),
        (lambda: "<feed><entry></feed>", "XML is damaged"),
        (lambda: zipped({"a.zip": zipped({"a.csv": BILL})}), "zip within a zip"),
        (lambda: zipped({"a.csv": BILL})[:-30], "damaged zip"),
        (
            lambda: edited(
                SMALL_BOOK, "sheet2.xml", lambda x: x.replace(b'r="B2"', b'r="XFD1048576"')
            ),
            "spans over",
        ),
        (lambda: edited(SMALL_BOOK, "sheet2.xml", lambda x: b"<!DOCTYPE a>" + x), "entities"),
        (lambda: b"%PDF-1.4", "It is a PDF"),
        (lambda: b"\xd0\xcf\x11\xe0", "damaged or password-locked"),
        (lambda: b" \n", "It is empty"),
        (lambda: BILL + "\n" + "1" * 30_000, "line of over"),
    ],
)
def test_refusals(make, expected):
    assert expected in refusal(lambda: read(make()))


def test_the_limits_on_unpacking_and_rows(monkeypatch):
    monkeypatch.setattr(archive, "MOST_UNPACKED", 1000)
    monkeypatch.setattr(text, "MOST_ROWS", 10)
    assert "unpacks to over" in refusal(lambda: read(zipped({"a.csv": "0" * 1001})))
    assert "over 10 rows" in refusal(lambda: read(BILL + "\n" * 11))


REAL = json.loads((REAL_FILES / "expected.json").read_bytes()) if REAL_FILES.is_dir() else []


@needs_real_files
@pytest.mark.parametrize("expected", REAL, ids=lambda entry: entry["file"])
def test_real_exports(expected):
    path, flags = REAL_FILES / expected["file"], []
    if expected["refuse"]:
        reason = (
            "electricity only" if "Electric" in expected["refuse"] else "start at the same instant"
        )
        assert reason in run("usage", path, code=2)
        return
    if expected["needs"]:
        assert "--unit" in run("usage", path, code=2)
        flags = ["--unit", expected["needs"]["unit"]]
    found = run_json("usage", path, *flags)
    assert (found["records"], Decimal(found["therms"])) == (
        expected["records"],
        Decimal(str(expected["therms"])),
    )
    for name, meter in (expected["meters"] or {}).items():
        one = run_json("usage", path, "--meter", name)
        assert (one["records"], Decimal(one["therms"])) == (
            meter["records"],
            Decimal(str(meter["therms"])),
        )
    assert expected["meters"] or found["bills"][0]["start"] == expected["first_start"]


@needs_real_files
def test_a_real_home_is_quoted(tmp_path):
    path = REAL_FILES / "national-grid-bills-resaved-by-spreadsheet.csv"
    run("quote", path, "--class", "residential", "--pdf", tmp_path / "out.pdf")
    assert "$1,572.72" in pages_of((tmp_path / "out.pdf").read_bytes())[1]
