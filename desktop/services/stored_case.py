"""The copies of its case that a quote keeps, so that a desk of any release can read one.

Release 1.0 reads `Quote.case`. Release 2.0 reads the `case` key, if that heads the result. Later
releases read the result's list of `cases`, fullest first, and take the first that they accept.
A copy is left out where the one before it says the same.
"""

from contextlib import suppress

from desktop.exhibits.json_output import Json
from rates_db.advice.comparison import Comparison
from rates_db.base import records
from rates_db.base.errors import InputError
from rates_db.base.json_text import parse_json, to_json
from rates_db.model.case import Case
from rates_db.model.case_file import parse_case
from rates_db.storage.catalog.corrections import new_questions
from rates_db.storage.quotes.record import Quote
from rates_db.storage.releases import Release, releases


def _known_to(release: Release, comparison: Comparison) -> Json:
    """The case without what is new to a release. A year that it cannot estimate becomes bills."""
    data = records.write(comparison.case)
    for building, site in zip(data.get("buildings", [data]), comparison.sites, strict=True):
        if site.year and not release.knows("Estimate", building.get("estimate", {})):
            del building["estimate"]
            building.pop("days", None)
            building["usage"] = [records.write(bill) for bill in site.year.bills]
    for part in (data, *data.get("buildings", ())):
        if "answers" in part:
            part["answers"] = {k: v for k, v in part["answers"].items() if k not in new_questions()}
    known: Json = release.known_part("Case", data)
    return known


def case_text(comparison: Comparison) -> str:
    """The case for release 1.0, which reads a building's terms in place of the case's."""
    data = _known_to(releases()[0], comparison)
    for building in data.get("buildings", ()):
        if "terms" in building:
            building["terms"] = data.get("terms", {}) | building["terms"]
    return to_json(data)


def later_cases(comparison: Comparison) -> Json:
    """The keys that head a quote's result: the case for each release after 1.0, and whole."""
    first, second, *later = (_known_to(release, comparison) for release in releases())
    keys: Json = {} if second == first else {"case": second}
    before = second
    for data in (*later, records.write(comparison.case)):
        if data != before:
            keys["cases"] = [data, *keys.get("cases", ())]
        before = data
    return keys


def fullest_case(quote: Quote) -> Case:
    """The fullest copy of a quote's case that this release accepts."""
    result = parse_json(quote.result)
    for data in result.get("cases", ()):
        with suppress(InputError):  # It has a key of a later release.
            return parse_case(data)
    if "case" in result:
        return parse_case(result["case"])
    data = parse_json(quote.case)
    common, buildings = data.get("terms", {}), data.get("buildings", ())
    if any(common.keys() - building.get("terms", common).keys() for building in buildings):
        # Release 1.0 issued it, and gave such a building none of the case's terms.
        data |= {"terms": {}, "buildings": [{"terms": common} | each for each in buildings]}
    return parse_case(data)
