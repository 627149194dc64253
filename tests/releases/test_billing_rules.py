"""A catalog with a billing rule that release 2.0 lacks is stored whole, and kept from its desks."""

import pytest

from desktop.services.desk import Desk
from rates_db.storage.catalog import publishing
from rates_db.storage.catalog.files import tariff_text
from tests.helpers import run
from tests.rates_db.pricing.sample_rates import rate_of

PLAIN = {"per": "mcf", "price": "1.5"}


@pytest.mark.parametrize(
    ("tariff", "is_new"),
    [
        (rate_of(PLAIN, priced_by="days"), False),
        (rate_of(PLAIN, priced_by="read_date"), True),
        (rate_of(PLAIN | {"weather": {"heat": "0.012576", "base": "1.0556"}}), True),
        (rate_of(PLAIN | {"when": {"class": ["school"]}}), True),
    ],
)
def test_a_rule_raises_the_format_of_a_publication(share, tmp_path, tariff, is_new):
    (path := tmp_path / "x1.toml").write_text(tariff_text(tariff))
    run("catalog", "import", path, "--draft")
    run("catalog", "publish")
    assert publishing._format_of(share, 1) == (3 if is_new else 2)
    assert list(Desk().catalog.versions["X1"]) == [tariff]
