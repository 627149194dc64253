"""Headings propose, and the cells decide."""

from decimal import Decimal

import pytest

from rates_db.model.layout import Layout
from rates_db.usage.model import NeedsOption
from tests.helpers import refusal, said
from tests.rates_db.usage.reading import bills_of, read


def table(header, *columns, months=("2024-01", "2024-02", "2024-03")):
    rows = zip(months, *(column.split() for column in columns), strict=True)
    return "\n".join([f"Month,{header}", *map(",".join, rows)])


@pytest.mark.parametrize(
    ("text", "therms"),
    [
        (table("CCF,Heat Adj", "100 200 50", "1.05 1.05 1.06"), "368"),
        (table("CCF,BTU", "100 200 50", "1050 1050 1060"), "368"),
        (table("CCF,Gas BTU", "100 200 50", "1050 1050 1060"), "368"),
        (table("MCF,Dth/Mcf", "10 20 5", "1.05 1.05 1.06"), "368"),
        (table("CCF,Therm Factor,Adj Therms", "100 200 50", "1.05 1.05 1.06", "105 210 53"), "368"),
        (table("Therms,Pressure Factor", "100 200 50", "1.2 1.2 1.2"), "350"),
        (table("CCF,Meter Multiplier", "100 200 50", "1 1 1"), "362.95"),
        (table("Therms,Billed Therms", "100 200 50", "100 200 50"), "350"),
        (table("Boiler CCF,Boiler Therms", "100 200 50", "105 210 53"), "368"),
        (table("Total Therms,Boiler Therms", "100 200 50", "60 150 10"), "350"),
        (table("Therms,CCF", "0 0 0", "100 200 50"), "362.95"),
        (table("2023 Therms,2024 Therms", "1 2 5", "100 200 50"), "350"),
        (table("Last Year Therms,Budget Therms,Therms", "1 2 5", "7 8 9", "100 200 50"), "350"),
        (table("kWh,Boiler Therms", "900 800 700", "100 200 50"), "350"),
        (table("Water Heater (therms)", "100 200 50"), "350"),
        (table("Usage (thousands of therms)", "1 2 0.5"), "3500"),
        (table("Therms x1000", "1 2 0.5"), "3500"),
        (table("Therms ('000)", "1 2 0.5"), "3500"),
        (table("Therms x 10", "1 2 0.5"), "35"),
        (table("Building 100 Therms", "100 200 50"), "350"),
        (table("Usage (100s of cubic feet)", "100 200 50"), "362.95"),
        ("In thousands\n" + table("Therms", "1 2 0.5"), "3500"),
        (
            table("Type,Usage,Unit", "Actual Actual Estimate", "100 200 50", "therm therm therm"),
            "350",
        ),
        (table("Fuel,Therms", "NG NG Combined", "100 200 50"), "300"),
    ],
)
def test_the_usage_is_proved(text, therms):
    assert read(text).chosen.therms == Decimal(therms)


@pytest.mark.parametrize(
    ("text", "shown", "answer", "therms"),
    [
        (table("CCF,K", "100 200 50", "1.05 1.05 1.06"), '"K": 1.05', {2: "btu_factor"}, 368),
        (table("CCF,Multiplier", "10 20 5", "10 10 10"), "Multiplier", {2: "multiplier"}, "362.95"),
        (table("CCF,Adj Therms", "100 200 50", "105 210 53"), '"CCF": 100', {2: "usage"}, 368),
        (table("Therms,Billed Therms", "1 2 5", "100 200 50"), "Column 3", {2: "usage"}, 350),
        (table("Diesel Plant MMBtu", "10 20 5"), "", {1: "usage"}, 350),
        (table("Site Energy (MMBtu)", "10 20 5"), "may not be gas", {1: "usage"}, 350),
        (table("kWh,Total MMBtu", "9 8 7", "10 20 5"), "may not be gas", {2: "usage"}, 350),
        (table("Daily Therms", "100 200 50"), "daily mean", {1: "usage"}, 350),
        (table("Fuel,Therms", "F7 F7 F7", "100 200 50"), '"F7"', {1: "ignore"}, 350),
    ],
)
def test_a_doubt_is_asked_with_its_candidates_and_the_answer_is_final(text, shown, answer, therms):
    assert shown in refusal(lambda: read(text))
    assert read(text, columns=answer).chosen.therms == Decimal(therms)


def test_a_scale_that_is_not_understood_is_asked():
    text = table("Therms (M)", "10 20 5")
    with pytest.raises(NeedsOption, match="may be scaled"):
        read(text)
    assert read(text, unit="dth").chosen.therms == 350


def test_figures_that_only_rise_may_be_readings():
    months = [f"2024-{month:02}-01" for month in range(1, 8)]
    text = table("Therms", "7000 7400 7700 7900 8000 8050 8090", months=months)
    assert "only rise" in refusal(lambda: read(text))
    assert read(text, columns={1: "reading"}).chosen.therms == 1090


DIALS = "Read Date,Reading (therms)\n1/15/24,9100\n2/14/24,9500\n3/15/24,9850\n4/15/24,{}"


def test_a_fall_is_a_rollover_only_if_its_use_is_ordinary():
    assert bills_of(DIALS.format(100))[-1].endswith(" 250")
    swapped = DIALS.replace("9", "7").format(100)
    assert "not ordinary" in refusal(lambda: read(swapped))
    assert bills_of(swapped, dial_fall="replaced")[-1].endswith(" 100")
    assert bills_of(swapped, dial_fall="rollover")[-1].endswith(" 2250")


@pytest.mark.parametrize(("used", "therms"), [("400", 480), ("480", 480)])
def test_the_readings_show_whether_a_pressure_factor_is_already_applied(used, therms):
    text = "From,To,Previous Reading,Current Reading,CCF,Pressure Factor,Btu Factor\n"
    assert read(f"{text}1/15/24,2/14/24,1000,1400,{used},1.2,1.000").chosen.therms == therms


@pytest.mark.parametrize(
    ("header", "columns", "billed"),
    [
        ("Amount", ["90 180 50"], 90),
        ("Late Charge", ["9 18 5"], None),
        ("Gas Charge,Delivery Charge", ["50 100 30", "40 80 20"], None),
        ("Gas Charge,Delivery Charge,Net Charges", ["50 100 30", "40 80 20", "90 180 50"], 90),
    ],
)
def test_dollars_are_taken_only_if_they_are_the_whole_bill(header, columns, billed):
    usage = read(table(f"Therms,{header}", "100 200 50", *columns))
    assert usage.chosen.bills[0].billed == billed
    assert billed or f'"{header.split(",")[0]}"' in said(usage.warnings)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (table("Therms,Wind", "100 200 50", "4 9 2"), 'Column not used: "Wind"'),
        (table("Therms,Cost", "100 200 50", "9000 18000 5000"), "$91.43 a therm"),
        (table("Therms,Cost", "100 200 50", "90 #N/A 50"), 'Row 3 has "#N/A" for its dollars'),
        (table("Therms", "100 #DIV/0! 50"), "Row 3 is left out as holding an error"),
        (table("Therms", "100 200 50") + "\nTotal,450", "The total in row 5, 450, is not the sum"),
        (table("Therms,A/E", "100 200 50", "A E A"), "reading of Feb 1, 2024 was estimated"),
        (table("Therms,Actual?", "100 200 50", "Y N Y"), "reading of Feb 1, 2024 was estimated"),
        (table("Fuel,Therms", "Gas Gas Mixed", "100 200 50"), "not known to be gas"),
        ("From,To,Therms\n1/9/24,2/11/24,1\n2/9/24,3/9/24,2", "is taken to end there"),
        (table("Therms,Cost", "100 - 50", "90 75 50"), "$75.00 in the file is not"),
    ],
)
def test_nothing_is_dropped_in_silence(text, note):
    assert note in said(read(text).warnings)


def test_a_remembered_layout_explains_files_with_its_headings():
    layout = Layout(("Month", "QX", "QY"), {"3": "usage"}, unit="dth")
    usage = read(table("qx,QY", "1 2 3", "10 20 5"), layouts=(layout,))
    assert (usage.chosen.therms, "explained before" in said(usage.warnings)) == (350, True)
    assert "unit" in refusal(lambda: read(table("QY", "10 20 5"), layouts=(layout,)))
    stated = "Usage in therms\n" + table("QX,QY", "1 2 3", "10 20 5")
    assert read(stated, layouts=(layout,)).chosen.therms == 35


def test_a_mapping_works_where_no_table_is_found():
    text = "x|9|202401|7|100\nx|9|202402|8|200"
    assert "Say which" in refusal(lambda: read(text, unit="therms"))
    assert read(text, unit="therms", columns={2: "month", 4: "usage"}).chosen.therms == 300


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("Month,Memo,Amount\n2024-01,820 therms,951.6", {}, (820, "951.60")),
        (
            "Date,Previous,Present,Mult,Amount\n1/31/24,4100,4182,10,951.6",
            {"unit": "therms"},
            (820, "951.60"),
        ),
        ("Month,Therms,Type\n2024-01,820,Actual\n2024-02,700,Forecast", {}, (820, None)),
        (
            "Month,Therms,Supply,Delivery\n2024-01,820,500,451.6",
            {"columns": {2: "billed", 3: "billed"}},
            (820, "951.60"),
        ),
        (
            "In therms\nMonth,North,South,District\n2024-01,800,20,820",
            {"meter": "all"},
            (820, None),
        ),
        (
            "Month,Oven therms,Boiler therms,Cost\n2024-01,20,800,951.6",
            {"meter": "all", "columns": {3: "billed"}},
            (820, "951.60"),
        ),
        (
            "Month,Line,Therms,Cost\n2024-01,First,50,25\n2024-01,Rest,770,385\n2024-01,Gas,820,541.6",
            {},
            (820, "951.60"),
        ),
        ("Month,Therms (000s),Cost ($000)\n2024-01,0.82,0.9516", {}, (820, "951.60")),
        ("Date,Therms,Amount\n1/5/24,820,951.6\n1/20/24,,-951.6", {}, (820, "951.60")),
        (
            "BILL_BGN_DT|BILL_END_DT|THM_QTY|TOT_CHG_AMT\n20240101|20240131|820|951.6",
            {},
            (820, "951.60"),
        ),
        ("Our numbers:\nJan 2024: 820 therms, $951.60", {}, (820, "951.60")),
        ("Month,Therms\n2024-01,820 (est)", {}, (820, None)),
        ("Date,Reading (therms)\n1/1/24,4100\n2/1/24,4920\n2/1/24,0", {}, (820, None)),
    ],
)
def test_one_bill_as_bookkeepers_write_it(text, options, expected):
    (bill,) = read(text, **options).chosen.bills
    assert (bill.therms, bill.billed and f"{bill.billed:.2f}") == expected


@pytest.mark.parametrize("heading", ["Amount", "Therms to Date"])
def test_a_lone_column_that_is_likely_not_usage_is_asked_about(heading):
    assert heading in refusal(lambda: read(table(heading, "951.60 1835.40 2527.10"), unit="therms"))
