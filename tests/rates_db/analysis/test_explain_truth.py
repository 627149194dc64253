"""Explanations held against the truth: bills made from prices and use that RateDesk is not told."""

from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest
from msgspec import Struct

from desktop.text.wording import wording
from rates_db.analysis.explain import explain
from rates_db.analysis.explain_script import script_of
from rates_db.pricing.bill_check import checker_of
from tests.helpers import HOME, case, run, run_json, year

HOME_ON_211 = {"utility": "nipsco", "current_rate": "211"}
MONTHLY = Decimal("17.47")
"""Rate 211's customer charge, with tax."""


class TrueBill(Struct):
    start: date
    end: date
    cold: Decimal
    used: Decimal
    price: Decimal
    read: Decimal
    is_estimated: bool = False

    @property
    def days(self):
        return (self.end - self.start).days

    def given(self):
        billed = round(MONTHLY + self.read * self.price, 2)
        span = {"start": self.start, "end": self.end}
        return span | {"therms": self.read, "billed": billed, "estimated_read": self.is_estimated}


def drawn(random, low, high):
    return Decimal(random.randint(low, high)) / 100


def true_year(random, catalog):
    """Thirteen bills of a heated home, and its therms for each degree day."""
    climate = catalog.climate(catalog.utilities["nipsco"].weather_place)
    base, slope = drawn(random, 50, 120), drawn(random, 8, 25)
    start, bills = date(random.randint(2015, 2022), random.randint(1, 12), 3), []
    for _ in range(13):
        end = (start + timedelta(31)).replace(day=random.randint(2, 5))
        cold = climate.between(start, end).actual
        used = round(base * (end - start).days + slope * cold, 2)
        bills.append(TrueBill(start, end, cold, used, drawn(random, 70, 100), used))
        start = end
    return bills, slope


def explained(catalog, usage, month=None, against=None):
    home = case(kind="residential", customer=HOME_ON_211, usage=usage)
    return explain(checker_of(home, catalog, "211"), month, against)


def heard(found, language="en"):
    """The answer, and all that is said."""
    script, say = script_of(found), wording(language)
    safety = [script.safety] if script.safety else []
    every = [*script.answer, *safety, *script.causes, *script.limits, script.next_step]
    return say.sentences(script.answer), say.sentences(every)


def assert_is_fit_to_say(found):
    assert sum(found.parts.values()) == found.difference
    assert abs(sum(cause.dollars for cause in found.causes) - found.difference) <= Decimal("0.5")
    assert all(len(heard(found, language)[0].split()) <= 35 for language in ("en", "es"))
    words = heard(found)[1]
    assert "Using less" not in words or found.bill.therms < found.against.therms
    assert "Using more" not in words or found.bill.therms > found.against.therms
    assert "than we can explain" not in words
    assert "$0.00" not in words


@pytest.mark.parametrize("seed", range(60))
def test_each_cause_is_the_true_one(catalog, seed):
    random = Random(seed)
    bills, slope = true_year(random, catalog)
    old, new = random.choice(bills[:-1]), bills[-1]
    habit = random.choice([Decimal(1), Decimal(1), Decimal("0.5"), Decimal("1.2"), Decimal(3)])
    usual = new.used
    new.used = new.read = round(usual * habit, 2)
    found = explained(catalog, [b.given() for b in bills], against=old.start.replace(day=1))

    truth = {
        "days": old.used * (new.days - old.days) / old.days * old.price,
        "weather": slope * (new.cold - old.cold * new.days / old.days) * old.price,
        "use": (new.used - usual) * old.price,
        "prices": (new.price - old.price) * new.used,
        "unexplained": 0,
    }
    parts = found.parts
    if not parts["use"] and habit != 1:  # A small overshoot is taken for the fit's miss.
        assert abs(truth["use"]) <= max(old.used, new.used) * old.price * Decimal("0.12")
        truth |= {"weather": truth["weather"] + truth["use"], "use": 0}
    assert {name: abs(parts[name] - truth[name]) < Decimal("0.5") for name in truth} == (
        dict.fromkeys(truth, True)
    )
    assert_is_fit_to_say(found)
    answer, words = heard(found)
    if abs(truth["prices"]) > 2:
        assert f"from ${old.price:.2f} to ${new.price:.2f}" in words
    if abs(truth["weather"]) > 2:
        assert ("Colder weather added" if truth["weather"] > 0 else "Milder weather took") in words
    if "colder weather" in answer:
        assert truth["weather"] > max(truth.values()) - 1
    assert ("If you smell gas" in words, found.action == "meter_check") == (habit == 3,) * 2


@pytest.mark.parametrize("seed", range(20))
def test_a_catch_up_is_the_true_one_and_leads(catalog, seed):
    random = Random(seed)
    bills, _ = true_year(random, catalog)
    old, new = bills[-2:]
    missed = round(old.used * drawn(random, 30, 50), 2)
    old.read, old.is_estimated, new.read = old.used - missed, True, new.used + missed
    found = explained(catalog, [b.given() for b in bills], against=old.start.replace(day=1))

    amounts = {cause.kind: cause.amount for cause in found.causes}
    assert abs(amounts["catch_up"] - 2 * missed * old.price) < Decimal("0.5")
    assert abs(amounts.get("use", 0)) < Decimal("0.5")
    assert_is_fit_to_say(found)
    assert not found.needs_safety_line
    if found.difference > 1:
        assert heard(found)[0].endswith("It catches up after an estimated meter reading.")


@pytest.mark.parametrize("seed", range(30))
def test_two_bills_alone_name_no_weather_and_raise_no_false_alarm(catalog, seed):
    random = Random(seed)
    bills, _ = true_year(random, catalog)
    old, new = (bills[at] for at in sorted(random.sample(range(13), 2)))
    found = explained(catalog, [old.given(), new.given()])
    assert abs(found.parts["prices"] - (new.price - old.price) * new.used) < Decimal("0.5")
    assert (found.parts["weather"], found.needs_safety_line) == (0, False)
    assert "we cannot tell how much is the weather" in heard(found)[1]
    assert_is_fit_to_say(found)


def billed(month, therms, dollars, **more):
    return {"month": month, "therms": therms, "billed": dollars} | more


def test_a_bill_that_rose_from_48_to_104_therms(catalog):
    usage = year([20, 18, 18, 24, 48, 104, 150, 185, 140, 110, 60, 30])
    usage[4:6] = billed("2023-10", 48, "55.87"), billed("2023-11", 104, "114.20")
    assert heard(explained(catalog, usage, date(2023, 11, 1)))[1] == (
        "Your Nov 2023 bill is $58 more than your Oct 2023 bill. It is for 104 therms, up from 48. "
        "The main reason is colder weather. Colder weather added $46. The price per therm, from "
        "your bills, rose from $0.80 to $0.93, which added $13. It covers one day less, which took "
        "off $1. The prices per therm include tax, and leave out fixed charges that we put at "
        "$17. You do not need to do anything."
    )


def test_weather_that_is_not_on_record_is_not_split_from_use(catalog):
    months = [f"2045-{n:02}" for n in range(6, 13)] + [f"2046-{n:02}" for n in range(1, 6)]
    usage = [{"month": month, "therms": used} for month, used in zip(months, HOME, strict=True)]
    found = explained(catalog, usage, date(2046, 1, 1), date(2045, 11, 1))
    assert (found.parts["weather"], found.use.weather_gap) == (0, "no_record")


@pytest.mark.parametrize(
    ("earlier", "later", "words", "action"),
    [
        ((150, "140"), (330, "290"), "If you smell gas", "meter_check"),
        ((148, "135.87"), (150, "290"), "out of step with the therms", "check_amounts"),
        ((150, "90"), (80, "90"), "out of step with the therms", "check_amounts"),
        ((150, None), (160, "150"), "these dollars are rough", "get_amounts"),
        ((150, "137.47"), (3, "19.87"), "too small to show a price", "none"),
    ],
)
def test_the_next_step(catalog, earlier, later, words, action):
    found = explained(catalog, [billed("2023-01", *earlier), billed("2024-01", *later)])
    assert (words in heard(found)[1], found.action) == (True, action)


def test_a_bill_on_an_estimated_reading_says_so_and_raises_no_alarm(catalog):
    usage = [billed("2023-01", 150, "140"), billed("2024-01", 330, "290", estimated_read=True)]
    found = explained(catalog, usage)
    assert heard(found)[0].endswith("Its meter reading was estimated.")
    assert (found.action, found.needs_safety_line) == ("read_meter", False)


def test_an_estimate_hides_no_leak(catalog):
    usage = [billed("2023-12", 140, "130", estimated_read=True), billed("2024-01", 170, "155")]
    assert explained(catalog, [*usage, billed("2024-02", 400, "340")]).needs_safety_line
    usage = year([*HOME[:-1], 200])
    usage[-2]["estimated_read"] = True
    assert explained(catalog, usage).needs_safety_line


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_longest_answer_has_at_most_35_words(language):
    entries = wording(language).entries
    ours = {key: entry for key, entry in entries.items() if key.startswith("explain.")}
    openings = [ours[key] for key in ours if key.startswith(("explain.total.", "explain.priced."))]
    therms = [ours[key] for key in ours if key.startswith("explain.therms.")]
    reasons = [entry["reason"] for entry in ours.values() if isinstance(entry, dict)]
    reasons += [ours[f"explain.{key}"] for key in ("is_estimated", "may_catch_up", "odd_amounts")]
    longest = [max(len(text.split()) for text in each) for each in (openings, therms, reasons)]
    assert sum(longest) + 2 <= 35  # Each month is two words.


def test_an_estimated_reading_in_a_usage_file_reaches_the_answer(tmp_path):
    path = tmp_path / "bills.csv"
    path.write_text("Month,Therms,Read type\n2023-12,48,Estimated\n2024-01,204,Actual\n")
    found = run_json("explain", path, "--rate", "D40")
    assert (found["against"]["estimated_read"], found["bill"]["estimated_read"]) == (True, False)
    assert found["answer"].endswith("It may be catching up after an estimated reading.")
    assert (found["parts"]["weather"], found["next_step"]) == ("0.00", "find_out")
    assert "(estimated reading)" in run("explain", path, "--rate", "D40")
