import json
from datetime import date
from decimal import Decimal, localcontext

import pytest

import rates_db
from rates_db import compare, load_case, parse_case
from rates_db.model.case_file import case_data
from tests.helpers import CASES, case, refusal, worked

JANUARY = {"month": "2024-01", "therms": 310}
DAY = {"date": "2024-01-01", "therms": 1}


def usage(**fields):
    return {"usage": [JANUARY | fields]}


def dated(*spans):
    return {"usage": [{"start": start, "end": end, "therms": 1} for start, end in spans]}


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (usage(therms=-5), "usage row 1, therms: -5 cannot be negative"),
        (usage(therms="1e11"), "therms: 100,000,000,000 is out of range"),
        (usage(therms="NaN"), 'therms: "NaN" is not a number'),
        (usage(therms=float("inf")), "is not a number"),
        (usage(therms=True), "is not a number"),
        (usage(therms="12,5"), "is not a number"),
        (usage(therms="1e-999"), "decimal places"),
        (usage(therms=None), "therms: This is missing"),
        (usage(month="2024-13"), 'month: "2024-13" is not a month'),
        (usage(peak_day=311), "peak_day: A peak day cannot be more than"),
        (usage(peak_day="8.9"), "below the bill's daily mean of 10.0"),
        (usage(authorized=200, unauthorized=200), "Company-supplied gas (400 therms)"),
        (usage(therm=1), 'Did you mean "therms"?'),
        ({"usage": [{"mnth": "2024-01", "therms": 1}]}, 'Did you mean "month"?'),
        (usage(start="2024-01-01"), "but not both"),
        (usage(last_resort_days=3), "replaces a supplier's gas"),
        (usage(fbs_therms=1), "Firm Backup Service gas ended on 2023-05-01"),
        (dated(("2024-02-30", "2024-03-30")), "start: 2024-02-30 is not on the calendar"),
        (dated(("2024-02-01", "2024-02-01")), "must end after it starts"),
        (
            dated(("2024-01-01", "2024-02-02"), ("2024-02-01", "2024-03-01")),
            "row 2, start: This bill",
        ),
        ({"usage": []}, "There is no usage"),
        ({"usage": "12"}, "is not a list"),
        (usage() | {"custommer": {}}, 'Did you mean "customer"?'),
        (usage() | {"customer": {"class": "comercial"}}, 'Did you mean "commercial"?'),
        (usage() | {"customer": {"utility": "nipso"}}, 'customer.utility: "nipso" is not a known'),
        (usage() | {"customer": {"tax_exempt": "no"}}, "neither true nor false"),
        (usage() | {"meters": []}, "List 1 to 100 meters"),
        (usage() | {"factors": {"nipsco.program_fee": "0.11"}}, "must be from 4% to 10%"),
        (usage() | {"factors": {"nipsco.program_fee": "0.039"}}, "not 3.9%"),
        (usage() | {"factors": {"gasprice": 1}}, 'Did you mean "gas_price"?'),
        (usage() | {"factors": {"gas_price": [1, 2]}}, "Give 12, January to December"),
        (usage() | {"factors": {"nicor.uaf": [0] * 12}}, "Only a price by the therm or by volume"),
        (usage() | {"terms": {"mdcq": 100, "sbs_capacity": 99}}, "below the MDCQ of 100"),
        (usage() | {"terms": {"normal_therms": [1]}}, "Give 12, oldest bill first"),
        (usage() | {"terms": {"fbs_quantity": 1}}, "terms.fbs_quantity: Rate 77's Firm Backup"),
        ({"days": [DAY, DAY]}, "1/1/2024 is repeated"),
        ({"days": [DAY, DAY | {"date": "2024-01-03"}]}, "1/2/2024 is missing"),
        (
            {"days": [DAY, DAY | {"date": "2024-01-02", "delivered": 1}]},
            "for every day, or for none",
        ),
        ({"days": [DAY]}, "one whole calendar month"),
        ({"days": [DAY], "terms": {"weather": "normal"}}, "Choose actual weather"),
        (
            {"buildings": [{"name": "Annex", "usage": [JANUARY, JANUARY]}]},
            "buildings row 1, usage row 2",
        ),
    ],
)
def test_bad_input_names_its_place_and_remedy(data, expected, catalog):
    assert expected in refusal(lambda: compare(parse_case(data), catalog))


def test_every_bad_row_is_reported_at_once():
    message = refusal(lambda: case([1, -2, 3, "x"]))
    assert [line.split(":")[0] for line in message.splitlines()] == [
        "usage row 2, therms",
        "usage row 4, therms",
    ]


def test_a_peak_day_may_be_one_therm_below_the_mean():
    assert parse_case(usage(peak_day=9)).usage[0].peak_day == 9


def test_a_long_bill_cannot_carry_a_peak_day():
    bill = {"start": "2024-01-01", "end": "2024-02-16", "therms": 46, "peak_day": 2}
    assert "over 45 days" in refusal(lambda: parse_case({"usage": [bill]}))


def test_json_numbers_keep_their_digits(tmp_path):
    path = tmp_path / "case.json"
    path.write_text('{"usage": [{"month": "2024-01", "therms": 0.10000000000000000001}]}')
    loaded = load_case(path)
    assert loaded.usage[0].therms == Decimal("0.10000000000000000001")
    assert loaded.priced_on == date.today()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('{"usage": [}', "line 1, column 12"),
        ('{"usage": [], "usage": []}', '"usage" is given twice'),
        ("[" * 100_000, "nested too deeply"),
        ("[]", "not a set of named fields"),
    ],
    ids=["syntax", "repeat", "depth", "list"],
)
def test_a_bad_file_is_named(tmp_path, text, expected):
    path = tmp_path / "case.json"
    path.write_text(text)
    message = refusal(lambda: load_case(path))
    assert message.startswith(str(path))
    assert expected in message


@pytest.mark.parametrize("path", sorted(CASES.glob("*.expected.json")), ids=lambda p: p.stem)
def test_a_case_survives_being_saved(path):
    original = worked(path.name.split(".")[0])
    assert parse_case(json.loads(json.dumps(case_data(original)))) == original


def test_the_callers_decimal_context_changes_nothing(catalog):
    with localcontext(prec=4):
        assert compare(worked("diner"), catalog).rates[0].total == Decimal("8290.34")


def test_the_public_names_and_attributes(catalog):
    names = {"InputError", "__version__", "compare", "load_case", "open_catalog", "parse_case"}
    assert set(rates_db.__all__) == names
    result = compare(worked("diner"), catalog)
    rate, bill = result.rate("D40"), result.rate("D40").bills[0]
    assert (result.priced_on, result.therms, result.is_year, result.lowest) == (
        date(2024, 6, 1),
        11955,
        True,
        "D40",
    )
    assert (rate.code, rate.eligibility, rate.subtotals["tax"]) == (
        "D40",
        "eligible",
        Decimal("542.36"),
    )
    assert (bill.start, bill.end, bill.therms, bill.total) == (
        date(2023, 6, 1),
        date(2023, 7, 1),
        120,
        Decimal("142.38"),
    )
