from decimal import Decimal
from itertools import pairwise

import pytest

from rates_db.usage.model import NeedsOption
from rates_db.usage.tables.paste import read_bare_numbers
from tests.helpers import refusal, said
from tests.rates_db.usage.reading import bills_of, read

MONTHS = ["2024-01-01 2024-02-01 120", "2024-02-01 2024-03-01 1400.5", "2024-03-01 2024-04-01 95"]
READS = ["2024-01-15 2024-02-14 120", "2024-02-14 2024-03-16 1400.5", "2024-03-16 2024-04-15 95"]


@pytest.mark.parametrize(
    "text",
    [
        'Month,Therms\nJan 2024,120\nFeb 2024,"1,400.5"\nMar 2024,95\nTotal,"1,615.5"',
        "MONTH;USAGE (THERMS)\r\n03/2024;95\r\n02/2024;1.400,5\r\n01/2024;120\r\n;1.615,5",
        "Jan-24\t120 therms\nFeb-24\t1400.5 therms\nMar-24\t95 therms",
        "Year,Month,Dth\n2024,1,12\n2024,2,140.05\n2024,March,9.5",
        ",Jan 2024,Feb 2024,Mar 2024,Total\nTherms,120,1400.5,95,1615.5\nCost,$1,$2,$3,$6",
        "Gas usage in therms\n\nJanuary 2024,February 2024,March 2024\n120,1400.5,95",
        "Therms,Jan,Feb,Mar\n2024,120,1400.5,95",
        "Usage in therms\nMonth,2024\nJan,120\nFeb,1400.5\nMar,95",
        "| month | kBtu |\n|---|---|\n| 202401 | 12000 |\n| 202402 | 140050 |\n| 202403 | 9500 |",
        "BILL MONTH    THERMS   AMOUNT\nJAN 2024       120   $10.00\nFEB 2024   1,400.5   "
        "$20.00\nMAR 2024        95   $30.00",
        "Month Therms\nJan 2024 120\nFeb 2024 1,400.5\nMar 2024 95",
        "Date,Therms\n1/1/2024,120\n2/1/2024,1400.5\n3/1/2024,95",
        "Date,Therms\n1/31/24,120\n2/29/24,1400.5\n3/31/24,95",
        "start,end,therms\n45292,45322,120\n45323,45351,1400.5\n45352,45382,95",
        "Month,CCF,Therms,Therms per day\n2024-01,1,120,4\n2024-02,2,1400.5,48\n2024-03,3,95,3",
        "Month,Electric kWh,Gas therms,Water "
        "CCF\n2024-01,1,120,4\n2024-02,2,1400.5,48\n2024-03,3,95,3",
        "Type,Month,Usage,Units\nElectric,2024-01,900,kWh\nWater,2024-01,7,CCF\nGas,2024-01,120,therms\nGas,2024-02,1400.5,therms\nGas,2024-03,95,therms",
        "Month,Therms\n2024-01,120\n2024-02,1400.5\nPage 2\nMonth,Therms\n2024-03,95",
        "Month,Gas,Cost\n,(therms),($)\n2024-01,120,9\n2024-02,1400.5,9\n2024-03,95,9",
        "Month,Daily Therms,Therms,Neighbors (therms)\n2024-01,4,120,1\n2024-02,48,1400.5,1\n"
        "2024-03,3,95,1",
        "Month,Duration,Therms\n2024-01,Month,120\n2024-02,Month,1400.5\n2024-03,Month,95",
        "Month,Item,Therms\n2024-01,Gas,120\n2024-01,Water,8\n2024-02,Gas,1400.5\n2024-03,Gas,95",
        "Date,Reading (therms)\n1/1/24,0\n2/1/24,120\n3/1/24,1520.5\n4/1/24,1615.5",
        "Month,CCF,Therm Factor\n2024-01,100,1.2\n2024-02,1400.5,1.0\n2024-03,100,0.950",
    ],
)
def test_calendar_months(text):
    assert bills_of(text) == MONTHS


@pytest.mark.parametrize(
    "text",
    [
        "From,To,Therms\n1/15/2024,2/14/2024,120\n2/14/2024,3/16/2024,1400.5\n3/16/2024,4/15/2024,95",
        "Start Date,End "
        "Date,Therms\n15.01.2024,13.02.2024,120\n14.02.2024,15.03.2024,1400.5\n16.03.2024,14.04.2024,95",
        'Read Date,Days,Therms\n"Apr 15, 2024",30,95\n"Mar 16, 2024",31,1400.5\n'
        '"Feb 14, 2024",30,120',
        "startDate,therms\n2024-01-15T00:00:00-06:00,120\n2024-02-14T00:00:00-06:00,1400.5\n2024-03-16T01:00:00-05:00,95\n2024-04-15T01:00:00-05:00,nan",
        "Billing period,Therms\n01/15/24 - 02/14/24,120\n02/14/24 - "
        "03/16/24,1400.5\n03/16/24 to 04/15/24,95",
        "Read date,Meter reading "
        "(therms)\n15-Jan-24,9900\n14-Feb-24,20\n16-Mar-24,1420.5\n15-Apr-24,1515.5",
        "From,To,Previous Reading,Current "
        "Reading,Unit\n1/15/24,2/14/24,0,120,therms\n2/14/24,3/16/24,120,1520.5,therms\n3/16/24,4/15/24,1520.5,1615.5,therms",
        "Last Read Date,Billing Days,Therms\n2/14/24,30,120\n3/16/24,31,1400.5\n4/15/24,30,95",
        "Period,Therms\nJan 15 - Feb 14 2024,120\nFeb 14 - Mar 16 2024,1400.5\n"
        "Mar 16 - Apr 15 2024,95",
        "01/15/2024 02/14/2024 30 120 therms $1.00\n02/14/2024 03/16/2024 31 1,400.5 therms "
        "$2.00\n03/16/2024 04/15/2024 30 95 therms $3.00",
    ],
)
def test_read_dates(text):
    assert bills_of(text) == READS


@pytest.mark.parametrize(
    ("heading", "dates", "edges"),
    [
        ("Start Date", "01-01 03-01 05-01 07-01", "01-01 03-01 05-01 07-01 09-01"),
        ("Date", "01-01 03-01 05-01 07-01", "01-01 03-01 05-01 07-01 09-01"),
        ("Start Date", "01-02 03-02 05-02 07-02", "01-02 03-02 05-02 07-02 09-02"),
        ("End Date", "02-28 04-30 06-30 08-31", "01-01 03-01 05-01 07-01 09-01"),
        ("Read Date", "03-14 05-15 07-13 09-14", "01-14 03-14 05-15 07-13 09-14"),
    ],
)
def test_a_bill_every_other_month_covers_both(heading, dates, edges):
    text = f"{heading},Therms\n" + "".join(f"2025-{day},90\n" for day in dates.split())
    spans = pairwise(edges.split())
    assert bills_of(text) == [f"2025-{start} 2025-{end} 90" for start, end in spans]


def test_one_missing_month_does_not_lengthen_the_bills():
    text = "Date,Therms\n2025-01-01,9\n2025-02-01,8\n2025-04-01,7\n2025-05-01,6"
    assert bills_of(text)[1] == "2025-02-01 2025-03-01 8"


@pytest.mark.parametrize(
    ("unit", "therms"),
    [
        ("CCF", "1037"),
        ("MCF", "10370"),
        ("cubic feet", "10.37"),
        ("m³", "366.213"),
        ("MMBtu", "10000"),
        ("kWh", "34.121"),
        ("MWh", "34121.416"),
        ("GJ", "9478.171"),
    ],
)
def test_units(unit, therms):
    usage = read(f"Month,Gas ({unit})\n2024-01,1000")
    assert usage.chosen.therms == Decimal(therms)
    assert ("assumed 1.037" in said(usage.warnings)) == (unit in ("CCF", "MCF", "cubic feet", "m³"))


def test_the_users_btu_factor_is_not_an_assumption():
    usage = read("Month,CCF\n2024-01,100", btu_factor=Decimal("1.05"))
    assert (usage.chosen.therms, usage.assumed_btu_factor) == (105, None)


@pytest.mark.parametrize(
    ("text", "topic", "answer", "expected"),
    [
        ("Month,Usage\n2024-01,12", "unit", "dth", "2024-01-01 2024-02-01 120"),
        ("From,To,Therms\n03/04/2024,04/05/2024,7", "date_order", "dmy", "2024-04-03 2024-05-04 7"),
        ("Month;Therms\n2024-01;1.234", "decimal", "comma", "2024-01-01 2024-02-01 1234"),
        (
            "Month,Therms\n2024-01,1.400\n2024-02,700",
            "decimal",
            "comma",
            "2024-01-01 2024-02-01 1400",
        ),
        (
            "Therms\n2024-01,5,6,7\n2024-02,5,6,7",
            "columns",
            {2: "usage"},
            "2024-01-01 2024-02-01 6",
        ),
    ],
)
def test_what_cannot_be_known_is_asked(text, topic, answer, expected):
    with pytest.raises(NeedsOption) as asked:
        read(text)
    assert asked.value.topic == topic
    assert bills_of(text, **{topic: answer})[0] == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Month,Therms\n2024-01,12x\n2024-02,1\n2024-03,?",
            'row 2: "12x" under "Therms" is not a number',
        ),
        ("Month,Therms\n2024-01,1\nSmarch,2\n2024-03,1", 'row 3: "Smarch" is not a date'),
        ("From,To,Therms\n2/30/2024,3/30/2024,1", "row 2: 2/30/2024 is not a date"),
        ("Month,Therms\n2024-01,-4", "row 2: Its usage is negative"),
        ("Month,Therms\n2024-01,1,400\n2024-02,9", "row 2: It has more cells than the header"),
        ("Month,Therms\n2024-01,1\n2024-01,2", "row 3: It covers the same period as row 2"),
        ("From,To,Therms\n1/15/24,2/20/24,1\n2/14/24,3/16/24,1", "overlaps row 2"),
        ("Read date,Reading (CCF)\n1/15/24,5000\n2/14/24,4000", "not ordinary here"),
        ("Electric usage history\nMonth,kWh\n2024-01,900", "no gas"),
        ("Type,Month,Usage,Unit\nWater,2024-01,7,CCF", "no gas"),
        ("Month,Therms\n", "no rows"),
        ("Dear customer,\nthank you.", "No table of dates and usage"),
    ],
)
def test_refusals(text, expected):
    assert expected in refusal(lambda: read(text))


def test_the_preamble_fills_in_the_caller():
    usage = read(
        'Name,Sample Water Works\nAccount: 0012\nAddress,"1 Gas St, Anytown"\n\n'
        "Month,CCF\n2024-01,1"
    )
    assert usage.customer == {
        "name": "Sample Water Works",
        "account": "0012",
        "address": "1 Gas St, Anytown",
    }


def test_what_a_person_should_look_at_is_pointed_out():
    usage = read(
        "Month,Therms,Notes\n2024-01,100,\n2024-01,100,\n2024-02,90,\n2024-02,-90,Cancelled\n"
        "2024-02,80,Rebill\n2024-03,800,\n2024-04,70,Estimated\n2024-05,,\n2024-06,20,"
    )
    assert [bill.therms for bill in usage.chosen.bills] == [100, 80, 800, 70, 20]
    warnings = said(usage.warnings)
    for words in (
        "Row 3 is left out as a duplicate",
        "canceled (rows 4, 5)",
        "ten times",
        "estimated by the utility",
        "no bill for May 1",
    ):
        assert words in warnings


METERS = "Meter,Month,Therms\nA1,2024-01,10\nB2,2024-01,20\nA1,2024-02,11\nB2,2024-02,21"


def test_meters_are_never_merged_unasked():
    assert read(METERS).chosen is None
    assert bills_of(METERS, meter="b2")[0].endswith(" 20")
    assert bills_of(METERS, meter="all")[1].endswith(" 32")
    assert "names no meter" in refusal(lambda: read(METERS, meter="C3"))
    assert len(read("Month,North therms,South therms\n2024-01,1,2").meters) == 2


@pytest.mark.parametrize("heading", ["Meter Serial", "Address", "Ref"])
def test_premises_read_on_alternate_dates_are_not_taken_for_one(heading):
    rows = "A,1/15/24,100\nB,1/30/24,10\nA,2/14/24,90\nB,2/29/24,9\nA,3/15/24,80\nB,3/30/24,8"
    usage = read(f"{heading},Read Date,Therms\n{rows}")
    assert usage.chosen is None
    assert [(meter.name, meter.therms) for meter in usage.meters] == [("A", 270), ("B", 27)]


def test_a_range_with_one_year_may_begin_in_the_year_before():
    assert bills_of('Period,Therms\n"Dec 5 - Jan 7, 2024",9') == ["2023-12-05 2024-01-07 9"]


def test_a_missing_row_among_read_dates_is_pointed_out():
    usage = read("Read Date,Therms\n1/15/24,100\n2/14/24,90\n4/15/24,50\n5/15/24,30")
    assert "from Feb 14, 2024 is taken to run 61 days" in said(usage.warnings)


@pytest.mark.parametrize(
    ("columns", "billed"),
    [("kWh,Electric Cost,Gas Cost,Total Cost", 110), ("kWh,Note,Remark,Total Cost", None)],
)
def test_a_combined_bills_total_is_not_the_gas_bill(columns, billed):
    usage = read(f"Month,Therms,{columns}\n2024-01,100,600,$90,$110,$200")
    assert usage.chosen.bills[0].billed == billed


def test_meters_read_on_different_days_are_added_by_month():
    text = "Meter,From,To,Therms\nA,2024-04-01,2024-05-01,30\nB,2024-03-17,2024-04-16,30\n"
    text += "B,2024-04-16,2024-05-16,60"
    assert bills_of(text, meter="all") == ["2024-04-01 2024-05-01 75"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("120\r\n\r\n1,400\r\n", [120, None, 1400]),
        ("120\t90\t1,400", [120, 90, 1400]),
        ("Therms\n120\n90", [120, 90]),
        ("120, 90, 95", [120, 90, 95]),
        ("120 900 950", [120, 900, 950]),
        ("1,400", [1400]),
        ("12,5\n13,25", [Decimal("12.5"), Decimal("13.25")]),
    ],
)
def test_bare_numbers(text, expected):
    assert read_bare_numbers(text).values == expected


@pytest.mark.parametrize("text", ["Jan\t120\nFeb\t90", "$120\n$90", "hello", "Jan 2024\t120"])
def test_what_is_not_bare_numbers(text):
    assert read_bare_numbers(text) is None
