"""Tables that are laid out for the eye."""

import pytest

from tests.helpers import said
from tests.rates_db.usage.reading import bills_of, read

WINTER = ["2023-12-01 2024-01-01 120", "2024-01-01 2024-02-01 140"]


@pytest.mark.parametrize(
    "text",
    [
        "Month,Electric,,Gas,\n,Usage,Cost,Therms,Cost\n2023-12,9,1,120,90\n2024-01,9,1,140,99",
        ",Electric,Gas\nMonth,kWh,Therms\n2023-12,900,120\n2024-01,800,140",
        "Billing,Gas,Total\nMonth,Therms,Cost\n2023-12,120,90\n2024-01,140,99",
        "Month,2023 Therms,2024 Therms\nJan,,140\nDec,120,\nTotal,120,140",
        ",2023,,2024,\nMonth,Therms,Cost,Therms,Cost\nJan,,,140,99\nDec,120,90,,",
        "Therms\nMonth,2023-24\nDec,120\nJan,140",
        "Month,Therms,,Month,Therms\nDec 2023,120,,Jan 2024,140",
        "Fiscal Year,Month,Therms\n2024,Dec,120\n2024,Jan,140",
        "Year,Month,Therms\n2023,Nov,\n,Dec,120\n2024,Jan,140",
        "Month,Therms\nHeating season,260\n2023-12,120\n2024-01,140",
        "Month,Line,Therms,Cost\n2023-12,Supply,120,50\n2023-12,Delivery,120,40\n"
        "2024-01,Supply,140,55\n2024-01,Delivery,140,44",
        "History\nMonth,Therms\n2023-12,120\nHistory (continued)\nMonth,Therms\n2024-01,140",
        "<html><h1>Gas in therms</h1><table><tr><th>Year<th>Month<th>Use<tr><td>2023<td>Dec<td>120"
        "<tr><td rowspan=2>2024<td>Jan<td><b>1</b>40<tr><td>Feb<td>&nbsp;</table>",
    ],
)
def test_shapes(text):
    assert bills_of(text) == WINTER


@pytest.mark.parametrize(
    "text",
    [
        "Town Hall\nMonth,Therms\n2023-12,120\nLibrary\nMonth,Therms\n2024-01,140",
        "Month,Therms\nTown Hall,\n2023-12,120\nLibrary,\n2024-01,140",
        "Month,Therms\nBuilding: Town Hall\n2023-12,120\nBuilding: Library\n2024-01,140",
        "Building,Month,Therms\nTown Hall,2023-11,\n,2023-12,120\nLibrary,2024-01,140",
    ],
)
def test_each_building_is_its_own_meter(text):
    meters = [(meter.name, meter.therms) for meter in read(text).meters]
    assert meters == [("Town Hall", 120), ("Library", 140)]


def test_a_bills_lines_add_up_to_its_dollars():
    text = "Month,Line,Therms,Cost\n2024-01,Gas,120,50\n2024-01,Delivery,120,40\n2024-01,Meter,,9"
    assert read(text).chosen.bills[0].billed == 99


def test_a_replaced_meter_counts_as_one_and_keeps_its_dollars():
    usage = read("Meter,Month,Therms,Cost\nA,2023-12,120,90\nB,2024-01,140,99", meter="all")
    assert (usage.meter_count, [bill.billed for bill in usage.chosen.bills]) == (1, [90, 99])


def test_a_month_that_one_meter_lacks_is_kept_and_pointed_out():
    usage = read("Month,Oven therms,Boiler therms\n2024-05,10,5\n2024-06,11,", meter="all")
    assert [bill.therms for bill in usage.chosen.bills] == [15, 11]
    assert "Boiler therms has no usage for the bill from Jun 1, 2024" in said(usage.warnings)


def test_bills_that_fall_short_of_the_readings_say_so():
    days = [f"2024-04-{day:02},1" for day in range(1, 31)] + ["2024-05-01,7"]
    warnings = said(read("\n".join(["Date,Therms", *days])).warnings)
    assert "The bills add up to 30 therms, and the readings to 37." in warnings
