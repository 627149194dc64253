import threading
from datetime import date
from decimal import Decimal

import pytest

from desktop.services import upkeep
from desktop.services.desk import Desk
from rates_db.storage.catalog import edits, publishing
from tests.helpers import CASES, refusal, run, run_json


@pytest.fixture
def new_desk(tmp_path, share):
    return lambda name: Desk(tmp_path / name)


def enter(desk, factor, value):
    store = desk.shelf.editable(draft=True)
    entry = edits.factor_value(
        store.catalog(), factor, Decimal(value), date(2024, 1, 1), "Filing", None
    )
    store.add(entry, "An analyst", "Filing")


def values(desk, factor):
    return [str(entry.value) for entry in desk.catalog.factors[factor].values]


def catch_up(desk):
    troubles = [trouble.text for trouble in upkeep.take_catalog(desk, 30)]
    desk.renew_catalog()
    return troubles


def test_a_following_desk_edits_only_a_draft_until_it_publishes(share):
    arguments = (
        "catalog",
        "set",
        "gas_price",
        "0.45",
        "--from",
        "2024-01-01",
        "--source",
        "Filing",
    )
    assert "cannot edit" in run(*arguments, code=2)
    run(*arguments, "--draft")
    assert run_json("compare", CASES / "diner.json")["rates"][0]["total"] == "8290.34"
    assert "catalog 1" in run("catalog", "publish", share)
    assert run_json("compare", CASES / "diner.json")["rates"][0]["subtotals"]["supply"] == "5379.75"


def test_a_desk_takes_a_catalog_only_when_told_and_says_what_changed(new_desk, share):
    analyst, desk = new_desk("analyst"), new_desk("desk")
    enter(analyst, "nicor.tsa", "0.002")
    analyst.shelf.publish(share, "An analyst")
    upkeep.take_catalog(desk, 30)
    assert values(desk, "nicor.tsa") == []
    assert desk.renew_catalog() == [
        "Set Transportation Service Adjustment (nicor.tsa), 0.002 $/therm from 1/1/2024"
    ]
    assert desk.catalog.version == analyst.shelf.editable(draft=True).catalog().version
    assert "Filing" in [entry.why for entry in desk.shelf.in_use().log()]


def test_two_analysts_cannot_overwrite_each_other(new_desk, share):
    first, second = new_desk("first"), new_desk("second")
    enter(first, "nicor.tsa", "0.002")
    enter(second, "nicor.other", "0.003")
    first.shelf.publish(share, "First")
    assert "First has published catalog 1" in refusal(lambda: second.shelf.publish(share, "Second"))
    catch_up(second)
    second.shelf.refresh_draft()
    assert second.shelf.publish(share, "Second").number == 2
    catch_up(first)
    assert (values(first, "nicor.tsa"), values(first, "nicor.other")) == (["0.002"], ["0.003"])


def test_a_race_for_one_number_has_one_winner(new_desk, share, monkeypatch):
    first, second = new_desk("first"), new_desk("second")
    write = publishing.write_bytes

    def lose_the_race(path, data):
        monkeypatch.setattr(publishing, "write_bytes", write)
        first.shelf.publish(share, "First")
        write(path, data)

    monkeypatch.setattr(publishing, "write_bytes", lose_the_race)
    assert "First has published" in refusal(lambda: second.shelf.publish(share, "Second"))
    assert [path.name for path in (share / "catalog").iterdir()] == ["000001"]


def test_a_published_withdrawal_and_correction_reach_the_first_analysts_draft(new_desk, share):
    first, second = new_desk("first"), new_desk("second")
    enter(first, "nicor.tsa", "0.002")
    first.shelf.publish(share, "First")
    catch_up(second)
    enter(second, "nicor.tsa", "0.003")
    draft = second.shelf.editable(draft=True)
    draft.withdraw(
        edits.entry_to_withdraw(draft.catalog(), "nipsco.settlement", None, None), "Second", "Old"
    )
    second.shelf.publish(share, "Second")
    catch_up(first)
    assert (values(first, "nicor.tsa"), values(first, "nipsco.settlement")) == (["0.003"], [])
    assert first.shelf.editable(draft=True).catalog().version == first.catalog.version


@pytest.mark.parametrize(
    "damage", [lambda b: b[: len(b) // 2], lambda b: b.replace(b"50.56", b"50.57"), lambda b: b""]
)
def test_a_damaged_catalog_is_passed_over(new_desk, share, damage):
    analyst, desk = new_desk("analyst"), new_desk("desk")
    for value in ("0.002", "0.003"):
        enter(analyst, "nicor.tsa", value)
        analyst.shelf.publish(share, "An analyst")
    file = share / "catalog/000002/catalog.json"
    file.write_bytes(damage(file.read_bytes()))
    assert catch_up(desk) == ["Catalog 2 on the share is not used: it fails its checksum"]
    assert values(desk, "nicor.tsa") == ["0.002"]


def test_with_the_share_gone_a_desk_keeps_its_catalog_and_says_how_old(new_desk, share):
    analyst = new_desk("analyst")
    enter(analyst, "nicor.tsa", "0.002")
    analyst.shelf.publish(share, "An analyst")
    catch_up(new_desk("desk"))
    share.rename(share.with_name("gone"))
    desk = new_desk("desk")
    assert "it is not there" in catch_up(desk)[0]
    assert values(desk, "nicor.tsa") == ["0.002"]
    assert upkeep.catalog_age(desk).startswith("Catalog 1, published today; share checked")
    assert not share.exists()


def test_a_share_that_hangs_is_given_up_on(new_desk, monkeypatch):
    desk, released = new_desk("desk"), threading.Event()
    monkeypatch.setattr(desk.shelf, "take", released.wait)
    assert "does not answer" in upkeep.take_catalog(desk, 0.05)[0].text
    released.set()
