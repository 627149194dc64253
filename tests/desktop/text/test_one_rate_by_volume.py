"""What a home is told by a made-up utility with one rate, priced wholly in CCF."""

import pytest

from desktop.text import phrases
from desktop.text.billing_unit import unit_of
from desktop.text.wording import wording
from rates_db import compare, open_catalog, parse_case
from tests.billed_by_volume import add_utilities
from tests.helpers import run


@pytest.fixture
def estimated(tmp_path):
    add_utilities(tmp_path / "volume")
    path = tmp_path / "volume" / "tariffs" / "ccf.toml"
    text = path.read_text().replace('"therms"', '"ccf"').replace('"gas_price"', "0.50")
    path.write_text(text.replace("2022-01-01", "2023-01-01"))
    run("catalog", "import", path)

    def of(**parts):
        who = {"utility": "ccf", "class": "residential", "current_rate": "Vccf"}
        data = {"customer": who, "priced_on": "2024-06-01", "given_in": "ccf"}
        return compare(parse_case(data | parts), open_catalog())

    return of


def test_estimated_months_are_whole_ccf_that_add_to_the_total(estimated):
    result = estimated(assumed_btu_factor="1.037", estimate={"yearly_therms": "881.45"})
    months = [unit_of(result).quantity(period.therms) for period in result.periods]
    assert sum(months) == 850 and all(each % 1 == 0 for each in months)


def test_a_year_from_dollars_assumes_no_btu_factor(estimated):
    rates = estimated(estimate={"dollars": "900"}).rates
    assumed = phrases.assumptions_of([rate for rate in rates if rate.code == "Vccf"])
    told = " ".join(phrases.assumed(wording(), assumed))
    assert "$900" in told and "per CCF" not in told
