import json
from datetime import date
from functools import partial

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from desktop.draft import operations
from desktop.draft.from_case import draft_of
from desktop.draft.model import BillRow, CustomerDraft, MeterDraft, TermsDraft
from desktop.draft.stored import decode_draft, encode_draft
from desktop.draft.to_case import analysis_inputs, compare_draft
from desktop.exhibits.json_output import comparison_json
from desktop.exhibits.letter.model import QuoteOptions
from desktop.services import stored_quote
from rates_db import InputError, compare, load_case, parse_case
from rates_db.model.bills import Bill
from rates_db.model.case import Customer, Meter
from rates_db.model.terms import BuildingTerms, Terms
from tests.helpers import CASES, DINER, MONTHS, year


def through_a_draft(case, catalog):
    draft = decode_draft(encode_draft(draft_of(case, keep_date=True)))
    return compare_draft(draft, partial(compare, catalog=catalog), analysis_inputs(draft))


@pytest.mark.parametrize(
    ("typed", "record"),
    [
        (CustomerDraft, Customer),
        (TermsDraft, Terms),
        (TermsDraft, BuildingTerms),
        (BillRow, Bill),
        (MeterDraft, Meter),
    ],
)
def test_a_draft_has_a_field_for_every_key_of_a_case(typed, record):
    elsewhere = {"language"}  # Stored calls have it among the choices for the paper.
    only_typed = {"reading"}  # A bill's therms are worked out from it.
    assert (
        set(typed.__struct_encode_fields__) - only_typed
        == set(record.__struct_encode_fields__) - elsewhere
    )


@pytest.mark.parametrize(
    "path", sorted(CASES.glob("*.expected.json")), ids=lambda p: p.name.split(".")[0]
)
def test_the_form_loses_nothing_of_a_case(path, catalog):
    case = load_case(path.with_name(path.name.replace(".expected", "")))
    assert through_a_draft(case, catalog).case == case


def some(**parts):
    return st.fixed_dictionaries({}, optional=parts)


therms, months = st.integers(0, 30_000), st.sampled_from(MONTHS)
shapes = st.sampled_from(["heating", "mixed", "steady", "school"])
terms = some(
    weather=st.sampled_from(["actual", "normal"]),
    supply=st.sampled_from(["company", "supplier"]),
    amr=st.booleans(),
    switches=st.integers(0, 2),
    mdcq=st.integers(0, 5000),
    excess_facilities=st.integers(0, 9000),
    base_rate=st.sampled_from(["211", "221"]),
    program_year=st.integers(1, 2),
    normal_therms=st.just(DINER),
)
bills = st.lists(therms, min_size=1, max_size=12).map(year)
estimates = some(shape=shapes, through=months)
usages = st.one_of(
    st.fixed_dictionaries(
        {"usage": st.just(year(DINER)) | bills}, optional={"estimate": estimates}
    ),
    st.builds(lambda e, total: {"estimate": e | {"yearly_therms": total}}, estimates, therms),
    st.builds(
        lambda e, paid: {"estimate": e | paid | {"dollars": 2500, "rate": "D40"}},
        estimates,
        some(month=months),
    ),
)
meters = st.lists(some(capacity_cfh=st.integers(100, 9000)), min_size=1, max_size=2)
buildings = st.builds(
    lambda usage, rest: {"name": "Sample Hall"} | usage | rest,
    usages,
    some(terms=terms, meters=meters),
)
cases = st.builds(
    lambda where, rest: {"priced_on": "2024-06-01"} | where | rest,
    usages | st.fixed_dictionaries({"buildings": st.lists(buildings, min_size=1, max_size=3)}),
    some(
        terms=terms,
        customer=some(
            tax_exempt=st.booleans(), past_due=st.booleans(), alternate_fuel=st.booleans()
        ),
        factors=some(gas_price=st.sampled_from(["0.41", ["0.5"] * 11 + ["0.7"]])),
        assumed_btu_factor=st.just("1.037"),
    ),
)


@given(cases)
@settings(max_examples=150)
def test_a_case_comes_to_the_same_through_a_draft(catalog, data):
    try:
        case = parse_case(data)
        direct = comparison_json(compare(case, catalog))
    except InputError:
        assume(False)
    drafted = comparison_json(through_a_draft(case, catalog))
    if len(case.buildings) == 1:  # The window shows an only building as the caller's usage.
        direct = direct["buildings"][0]
        del direct["name"]
    assert drafted == direct


def campus(common, own):
    usage = year(DINER)
    halls = [{"name": "Hall", "usage": usage}, {"name": "Annex", "usage": usage, "terms": own}]
    return parse_case({"priced_on": "2024-06-01", "terms": common, "buildings": halls})


def test_a_building_may_go_back_to_a_default_that_its_case_left(catalog):
    case = campus({"supply": "supplier"}, {"supply": "company"})
    for comparison in (compare(case, catalog), through_a_draft(case, catalog)):
        assert [each.rate("D40").uses_supplier for each in comparison.buildings] == [True, False]


def test_a_buildings_terms_lie_over_the_cases_key_by_key():
    _, annex = campus({"supply": "supplier", "mdcq": 100, "amr": True}, {"mdcq": 500}).by_building()
    assert annex.terms == Terms(supply="supplier", amr=True, mdcq=500)


def test_a_quote_stores_a_buildings_terms_whole_as_release_1_reads_them(desk):
    case = campus({"supply": "supplier", "amr": True}, {"amr": False})
    quote = desk.issue(desk.compare(case), QuoteOptions(), lambda quote: None)
    assert json.loads(quote.case)["buildings"][1]["terms"] == {"supply": "supplier", "amr": False}
    assert stored_quote.case_of(quote).by_building() == case.by_building()


def test_the_last_building_keeps_the_terms_that_it_had(catalog):
    draft = draft_of(campus({"supply": "supplier", "mdcq": 200}, {"supply": "company"}), True)
    left = compare_draft(operations.remove_building(draft), partial(compare, catalog=catalog))
    assert left.case.terms == Terms(mdcq=200)


@pytest.mark.parametrize(
    "content",
    [b"", b"[]", b'{"format": 3, "draft": {}}', b'{"format": 2, "draft": {"buildings": []}}'],
)
def test_a_stored_call_that_cannot_be_read_is_not_offered(content):
    assert decode_draft(encode_draft(operations.blank_draft("any", date(2024, 6, 1))))
    assert decode_draft(content) is None
