import re
import tomllib
from decimal import Decimal

import pytest

import resources
from desktop.text import wording as words
from desktop.text.wording import wording
from tests.helpers import ROOT

ENGLISH, SPANISH = wording("en", letter=True), wording("es", letter=True)
ENGLISH_ONLY = ("places.", "line.stretch", "line.days_of")


def forms(entry):
    return entry if isinstance(entry, dict) else {"text": entry}


def placeholders(template):
    return set(re.findall(r"\{(\w+)", template))


@pytest.mark.parametrize("key", sorted(ENGLISH.entries.keys() - {"months", "long_months"}))
def test_spanish_has_every_form_and_value_of_the_quotes_english(key):
    english, spanish = forms(ENGLISH.entries[key]), forms(SPANISH.entries[key])
    assert {f: placeholders(t) for f, t in spanish.items()} == {
        f: placeholders(t) for f, t in english.items()
    }


def entries_in(language, name):
    path = resources.FOLDER / "translations" / language / f"{name}.toml"
    table = tomllib.loads(path.read_text("utf-8"))
    table.pop("plainly", None)
    return words._flatten(table)


@pytest.mark.parametrize("name", [*words._FILES, "letter"])
def test_nothing_is_left_untranslated(name):
    spanish = entries_in("es", name)
    for key, entry in entries_in("en", name).items():
        if key not in spanish and not key.startswith(ENGLISH_ONLY):
            wordless = [re.sub(r"\{.*?\}|est\.", "", text) for text in forms(entry).values()]
            assert not re.search("[a-z]", "".join(wordless)), key


def test_the_shipped_catalog_has_spanish_for_all_its_words_and_no_others(catalog):
    assert catalog.without_spanish() == []
    assert catalog.contents.spanish.keys() - {*catalog.texts()} == set()


def test_plain_words_replace_texts_that_the_shipped_catalog_has(catalog):
    assert ENGLISH.plainly.keys() - {*catalog.texts()} == set()
    assert SPANISH.plainly.keys() - {*catalog.contents.spanish.values()} == set()


def test_a_fixed_bills_terms_keep_their_meaning_in_spanish(catalog):
    say = wording("es", catalog, letter=True)
    terms = " ".join(say(clause.text) for clause in catalog.versions["251"][-1].conditions)
    assert "renovarse automáticamente" in terms
    assert not re.search("más o menos|solo cada año|inscripción", terms)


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
