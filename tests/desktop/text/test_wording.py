import re
import tomllib
from decimal import Decimal

import pytest

import resources
from desktop.text import wording as words
from desktop.text.wording import wording
from tests.helpers import ROOT

ENGLISH, SPANISH = wording("en"), wording("es")
ENGLISH_ONLY = (
    "range.",
    "swing.",
    "places.",
    "warning.supplier_left_out",
    "line.stretch",
    "line.days_of",
)


def forms(entry):
    return entry if isinstance(entry, dict) else {"text": entry}


def placeholders(template):
    return set(re.findall(r"\{(\w+)", template))


@pytest.mark.parametrize("key", sorted(ENGLISH.entries.keys() - {"months"}))
def test_spanish_has_every_form_and_value_of_the_quotes_english(key):
    english, spanish = forms(ENGLISH.entries[key]), forms(SPANISH.entries[key])
    assert {f: placeholders(t) for f, t in spanish.items()} == {
        f: placeholders(t) for f, t in english.items()
    }


def test_nothing_on_the_quote_is_left_untranslated():
    own = words._flatten(
        tomllib.loads((resources.FOLDER / "translations/es.toml").read_text("utf-8"))
    )
    for key, entry in ENGLISH.entries.items():
        if key not in own and not key.startswith(ENGLISH_ONLY):
            wordless = [re.sub(r"\{.*?\}|est\.", "", text) for text in forms(entry).values()]
            assert not re.search("[a-z]", "".join(wordless)), key


def test_the_shipped_tariffs_words_are_translated(catalog):
    texts = {factor.label for factor in catalog.factors.values()}
    for tariff in catalog.contents.tariffs:
        texts |= {
            *tariff.assumptions,
            *(c.label for c in tariff.charges),
            *(c.text for c in tariff.conditions),
        }
        texts |= {test.who for test in tariff.tests if test.who}
    assert texts - SPANISH.sheet_text.keys() == set()


def test_every_key_in_the_code_has_its_words():
    source = "".join(
        p.read_text("utf-8") for top in ("rates_db", "desktop") for p in (ROOT / top).rglob("*.py")
    )
    keys = set(re.findall(r'(?:message|say\.get)\(\s*"([\w.]+)"', source))
    keys |= {
        f"reason.{key}" for key in re.findall(r'(?:fails|unsure)\(\s*"\w+",\s*"(\w+)"', source)
    }
    assert len(keys) > 100
    assert keys - ENGLISH.entries.keys() == set()


@pytest.mark.parametrize(
    ("form", "value", "expected"),
    [
        (words.dollars, "8290.50", "$8,291"),
        (words.dollars, "-0.4", "$0"),
        (words.to_the_cent, "-1234.5", "−$1,234.50"),
        (words.price, "0.2", "$0.20"),
        (words.price, "0.010500", "$0.0105"),
        (words.price, "24000", "$24,000.00"),
        (words.number, "1E+3", "1,000"),
        (words.percent, "0.0515", "5.15%"),
    ],
)
def test_figures(form, value, expected):
    assert form(Decimal(value)) == expected
