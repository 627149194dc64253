"""The rule for new keys, held against each release's own code.

Each case in `new_keys` is quoted today and opened at a desk of each release. Between them they
must use every key that is new to some release, so a key cannot be added without being tried.
"""

import json
import tomllib
from decimal import Decimal

from msgspec.structs import asdict, replace

import resources
from desktop.exhibits.letter.model import QuoteOptions
from desktop.services import stored_quote
from desktop.services.desk import Desk
from rates_db import load_case
from rates_db.base import records
from rates_db.model import case_file
from rates_db.model.case import Case, Estimate
from rates_db.model.factors import Factor
from rates_db.model.tariff import CIRCUMSTANCES, QUANTITIES, USAGE_CLASS
from rates_db.model.terms import Offer
from rates_db.storage.catalog import publishing
from rates_db.storage.catalog.shipped_ranges import without_shipped_ranges
from rates_db.storage.releases import releases
from tests.helpers import case, run
from tests.releases.known_keys import keys_of
from tests.releases.released import COMMITS, FOLDER, only_release_1, since_release_2

NEW_KEYS = sorted((FOLDER / "new_keys").glob("*.json"))
DATED = ("--from", "2024-01-01", "--source", "Filing", "--draft")
PER_BILL_QUESTION = """
[[questions]]
name = "sample.level"
label = "Sample level"
ask = "What is the sample level?"
type = "number"
unit = "units"
per_bill = true
"""


class LaterOffer(Offer, frozen=True):
    sample_key: str = ""


class LaterCase(Case, frozen=True, kw_only=True):
    """A case of some later day, with keys that no release knows."""

    sample_key: str = ""
    offers: tuple[LaterOffer, ...] = ()


class LaterEstimate(Estimate, frozen=True):
    sample_key: str = ""


class LaterFactor(Factor, frozen=True):
    sample_key: str = ""


def later_case():
    offer = LaterOffer(**asdict(case(offers=[{"price": "0.31"}]).offers[0]), sample_key="Later")
    diner = case(customer={"utility": "westfield", "current_rate": "D40"})
    return LaterCase(**asdict(diner) | {"offers": (offer,), "sample_key": "Later"})


def issued(given):
    """A quote that has reached the share."""
    desk = Desk()
    quote = desk.issue(desk.compare(given), QuoteOptions(), lambda _: None)
    run("sync")
    return quote


def places(data, path=""):
    """The path to each key in some data."""
    if isinstance(data, list):
        for each in data:
            yield from places(each, path)
    elif isinstance(data, dict):
        for key, value in data.items():
            yield f"{path}.{key}"
            yield from places(value, f"{path}.{key}")


def keys_used(today, record, data):
    """Each key in a record's data, and each choice made there, under its record's name."""
    for each in data if isinstance(data, list) else [data]:
        for key, value in each.items():
            yield record, key
            holds = today[record][key]
            if isinstance(holds, str):
                yield from keys_used(today, holds, value)
            elif isinstance(holds, list):
                chosen = value if isinstance(value, list) else [value]
                yield from ((record, key, choice) for choice in chosen)


def keys_new_to(release, today, record="Case", their_record="Case"):
    """Each key and choice of today's that a release lacks, in the records that it has."""
    for key, holds in today[record].items():
        theirs = release.records[their_record].get(key)
        if theirs is None:
            yield record, key
        elif isinstance(holds, str):
            yield from keys_new_to(release, today, holds, theirs)
        elif isinstance(holds, list):
            yield from ((record, key, choice) for choice in holds if choice not in theirs)


def test_a_releases_keys_are_those_of_its_own_code(release, old):
    printed = old.python(FOLDER / "known_keys.py").stdout
    kept = (resources.FOLDER / "releases" / f"{release}.toml").read_text("utf-8")
    assert tomllib.loads(kept) == tomllib.loads(printed)


def test_every_release_has_its_keys_and_an_older_format_than_today():
    assert len(releases()) == len(COMMITS)
    assert releases()[-1].catalog_format < publishing.FORMAT


def test_the_sample_cases_use_every_key_that_is_new_to_a_release():
    today = keys_of(Case)
    written = [records.write(load_case(path)) for path in NEW_KEYS]
    used = set(keys_used(today, "Case", written))
    new = {key for release in releases() for key in keys_new_to(release, today)}
    # A building's terms and its case's have the same keys, so either may try one.
    used |= {("Terms", *rest) for record, *rest in used if record == "BuildingTerms"}
    used |= {("BuildingTerms", *rest) for record, *rest in used if record == "Terms"}
    assert ("Case", "offers") in new
    assert new - used == set(), "Use each of these in a case in tests/releases/new_keys."


def test_a_release_reopens_quotes_that_have_new_keys(release, old, tmp_path, monkeypatch):
    (questions := tmp_path / "questions.toml").write_text(PER_BILL_QUESTION)
    with monkeypatch.context() as patch:
        patch.delenv("RATEDESK_SHARE")  # Each desk edits its own catalog.
        run("catalog", "import", questions)
        if release != "1.0.0":
            old("catalog", "import", questions)
    cases = [load_case(path) for path in NEW_KEYS]
    quotes = [issued(given) for given in cases]
    assert [stored_quote.case_of(quote) for quote in quotes] == cases
    for quote in quotes:
        assert old.therms_of(quote) == json.loads(quote.result)["therms"]


def test_a_key_that_no_release_knows_is_kept_whole_and_hidden_from_each(release, old, monkeypatch):
    given = later_case()
    quote = issued(given)
    assert old.therms_of(quote) == "11955"
    assert "8,290.34" in old("quotes", "requote", quote.heading.number)
    # Today's code is an earlier release to that quote, and loses only the keys that it lacks.
    today = stored_quote.case_of(quote)
    assert set(places(records.write(given))) - set(places(records.write(today))) == {
        ".sample_key",
        ".offers.sample_key",
    }
    monkeypatch.setattr(case_file, "Case", LaterCase)
    assert stored_quote.case_of(quote) == given


def test_a_year_that_a_release_cannot_estimate_reaches_it_as_bills(release, old):
    estimate = LaterEstimate(yearly_therms=Decimal(1200), sample_key="Later")
    quote = issued(replace(case(), usage=(), estimate=estimate))
    assert "estimate" not in json.loads(quote.case)
    assert old.therms_of(quote) == "1200"


def test_a_choice_that_a_release_lacks_is_new_to_it():
    newest = releases()[-1]
    assert newest.known_part("Customer", {"name": "A", "language": "fr"}) == {"name": "A"}
    assert newest.knows("EligibilityTest", {"classes": ["school"]})
    assert not newest.knows("EligibilityTest", {"classes": ["school", "farm"]})


def publish_a_new_key(monkeypatch):
    """Publish the draft as a later RateDesk would, with one more key on a factor."""
    encode = publishing._encode

    def with_a_new_key(publication):
        first, *others = publication.contents.factors
        later = LaterFactor(**asdict(first), sample_key="Later")
        return encode(
            replace(publication, contents=replace(publication.contents, factors=(later, *others)))
        )

    monkeypatch.setattr(publishing, "_encode", with_a_new_key)
    run("catalog", "publish")


def begin_with_a_catalog_of(old, share):
    old("catalog", "set", "gas_price", "0.41", *DATED)
    old("catalog", "publish", share)
    assert "$0.41 a therm" in old("catalog", "show", "77")
    run("catalog", "set", "gas_price", "0.43", *DATED)


def test_a_new_catalog_key_leaves_a_release_its_prices(release, old, share, monkeypatch):
    begin_with_a_catalog_of(old, share)
    publish_a_new_key(monkeypatch)
    printed = old("catalog", "show", "77")
    assert "Catalog 2 on the share is not used: it needs a newer RateDesk" in printed
    assert "$0.41 a therm" in printed
    if release != "1.0.0":  # It cannot be stopped, so what it publishes is passed over.
        assert "Install the newer RateDesk" in old("catalog", "publish", share, code=2)


@only_release_1
def test_what_release_1_publishes_over_the_newest_format_is_passed_over(old, share, monkeypatch):
    monkeypatch.setattr(publishing, "releases", tuple)  # No release knows its keys.
    run("catalog", "set", "gas_price", "0.43", *DATED)
    run("catalog", "publish")
    old("catalog", "set", "gas_price", "0.41", *DATED)
    old("catalog", "publish", share)
    assert "an older RateDesk published it over catalog 1" in run("sync", code=2)
    assert "$0.43 a therm" in run("catalog", "show", "77")


@since_release_2
def test_a_release_takes_the_shipped_catalog_unless_that_has_a_new_key(release, old, catalog):
    run("catalog", "set", "gas_price", "0.43", *DATED)
    run("catalog", "publish")
    printed = old("catalog", "show", "77")
    known = releases()[list(COMMITS).index(release)]
    if known.knows("Contents", records.write(without_shipped_ranges(catalog.contents))):
        assert "$0.43 a therm" in printed
    else:
        assert "it needs a newer RateDesk" in printed


@since_release_2
def test_a_catalog_may_name_only_the_quantities_that_a_release_knows(old):
    """These are plain text in a record, so a new one would not raise the format by itself."""
    script = "from rates_db.model.tariff import *; print(*QUANTITIES, *CIRCUMSTANCES, *USAGE_CLASS)"
    theirs = old.python("-c", script).stdout.split()
    assert {*QUANTITIES, *CIRCUMSTANCES, *USAGE_CLASS} - set(theirs) == set()
