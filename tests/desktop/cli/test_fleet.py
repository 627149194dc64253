"""Desks and analysts on one share that is emptied, put back, damaged or used by release 1.0."""

import hashlib
import os
import shutil

import pytest

from tests.helpers import files_in

D40 = "tariffs/d40-2023-04-14.toml"


def publish(analyst, share, price):
    analyst.set(price, "--draft")
    return analyst.run("catalog", "publish", share)


def empty(folder):
    shutil.rmtree(folder)
    folder.mkdir()


def export(analyst, name):
    analyst.run("catalog", "export", analyst.scratch / name, "--draft")
    return analyst.scratch / name


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def correct(analyst, old, new):
    folder = export(analyst, f"{analyst.home.name} {old} {new}")
    edit(folder / D40, old, new)
    analyst.run("catalog", "import", folder / D40, "--draft")


def test_desks_take_the_newest_of_an_emptied_share_and_say_what_happened(terminal, share):
    desk = terminal()
    for price in ("0.41", "0.42"):
        publish(terminal("first"), share, price)
    assert desk.gas_price() == "0.42"
    empty(share)
    assert desk.gas_price() == "0.42"
    assert "The share has no catalog" in desk.last.stderr
    publish(terminal("second"), share, "0.43")
    assert desk.gas_price() == "0.43"
    assert "emptied, restored or replaced" in desk.last.stderr
    assert (desk.gas_price(), desk.last.stderr) == ("0.43", "")


def test_a_number_that_is_used_again_is_another_catalog(terminal, share, share_snapshot):
    desk = terminal()
    publish(terminal("first"), share, "0.41")
    last_night = share_snapshot()
    publish(terminal("first"), share, "0.42")
    assert desk.gas_price() == "0.42"
    last_night.put_back()
    assert "catalog 2" in publish(terminal("second"), share, "0.43")
    assert desk.gas_price() == "0.43"


def test_what_a_share_lost_stays_in_the_draft_to_be_published_again(
    terminal, share, share_snapshot
):
    analyst, desk = terminal("analyst"), terminal()
    publish(analyst, share, "0.41")
    last_night = share_snapshot()
    publish(analyst, share, "0.42")
    desk.gas_price()
    last_night.put_back()
    assert desk.gas_price() == "0.41"
    assert "0.42" in analyst.run("catalog", "draft")
    assert "catalog 3" in analyst.run("catalog", "publish", share)
    assert desk.gas_price() == "0.42"
    assert [each["built_on"] for each in desk.json("catalog", "publications")] == [1, None]


def test_a_desk_keeps_its_catalog_when_the_shares_copy_is_damaged(terminal, share):
    desk = terminal()
    for price in ("0.41", "0.42"):
        publish(terminal("analyst"), share, price)
    desk.gas_price()
    (share / "catalog/000002/catalog.json").write_bytes(b"")
    assert desk.gas_price() == "0.42"
    assert "Catalog 2 on the share is not used" in desk.last.stderr


@pytest.mark.parametrize("is_copy", [False, True], ids=["two folders", "a copied folder"])
def test_two_corrections_to_one_version_are_both_kept(terminal, share, tmp_path, is_copy):
    first = terminal("first")
    publish(first, share, "0.41")
    if is_copy:
        shutil.copytree(first.home, tmp_path / "second")
    second = terminal("second")
    correct(first, "50.56", "51.56")
    correct(second, "0.2448", "0.2449")
    first.run("catalog", "publish", share)
    assert "not built on" in second.run("catalog", "publish", share, code=2)
    second.run("catalog", "draft")
    second.run("catalog", "publish", share)
    assert {"51.56", "0.2449"} <= set(terminal().prices())


def test_where_both_changed_one_figure_the_analyst_must_choose(terminal, share):
    first, second = terminal("first"), terminal("second")
    for analyst, customer, gas in ((first, "51.56", "0.41"), (second, "52.56", "0.42")):
        correct(analyst, "50.56", customer)
        analyst.set(gas, "--draft")
    correct(second, "0.2448", "0.2449")
    first.run("catalog", "publish", share)
    message = second.run("catalog", "draft", code=2)
    assert (
        "1. D40 of 4/14/2023, customer price: yours is 52.56, and the published one is 51.56"
        in message
    )
    assert "2. gas_price from 1/1/2024: yours is 0.42" in message
    second.run("catalog", "publish", share, code=2)
    second.run("catalog", "draft", "--keep", "theirs,mine")
    second.run("catalog", "publish")
    assert {"51.56", "0.2449", "0.42"} <= set(terminal().prices())


def rewrite(share, number, format_):
    """Give a publication another format's first line, and take away what 1.0 does not write."""
    path = share / f"catalog/{number:06}/catalog.json"
    body = path.read_bytes().partition(b"\n")[2]
    digest = hashlib.sha256(body).hexdigest()
    path.write_bytes(f"RateDesk catalog {format_} {digest}\n".encode() + body)
    path.with_name("built-on.json").unlink(missing_ok=True)


def test_nobody_publishes_over_a_catalog_in_a_newer_format(terminal, share):
    publish(terminal("first"), share, "0.41")
    rewrite(share, 1, 99)
    second = terminal("second")
    second.set("0.42", "--draft")
    assert "Install the newer RateDesk" in second.run("catalog", "publish", share, code=2)


def test_what_release_1_published_over_a_newer_format_is_passed_over(terminal, share):
    desk = terminal()
    for price in ("0.41", "0.42"):
        publish(terminal("analyst"), share, price)
    desk.gas_price()
    publish(terminal("analyst"), share, "0.43")
    rewrite(share, 2, 99)
    rewrite(share, 3, 1)
    assert desk.gas_price() == "0.42"
    assert "published it over catalog 2" in desk.last.stderr


def test_withdrawing_a_published_correction_brings_back_what_was_under_it(terminal, share):
    for old, new in (("50.56", "51.56"), ("51.56", "52.56")):
        correct(terminal("first"), old, new)
        publish(terminal("first"), share, f"0.{new[:2]}")
    analyst, desk = terminal("newcomer"), terminal()
    for expected in ({"51.56", "0.51"}, {"50.56", "0.35"}):
        for name, day in (("D40", "2023-04-14"), ("gas_price", "2024-01-01")):
            analyst.run("catalog", "withdraw", name, "--from", day, "--reason", "Wrong", "--draft")
        analyst.run("catalog", "publish", share)
        assert expected <= set(desk.prices())


def test_an_earlier_publication_is_compared_and_restored(terminal, share):
    analyst = terminal("analyst")
    publish(analyst, share, "0.41")
    correct(analyst, "50.56", "51.56")
    analyst.set("0.01", "--draft", factor="westfield.nta")
    analyst.run("catalog", "publish", share)
    assert "customer price 50.56 → 51.56" in analyst.run("catalog", "diff", 1, 2)
    assert "has no catalog 7" in analyst.run("catalog", "restore", 7, code=2)
    assert "51.56 → 50.56" in analyst.run("catalog", "restore", 1)
    assert "51.56" in analyst.prices()
    analyst.run("catalog", "publish", share)
    third, second, first = terminal().json("catalog", "publications")
    assert third["catalog_version"] == first["catalog_version"] != second["catalog_version"]
    assert (third["built_on"], third["in_use"], first["in_use"]) == (2, True, False)


@pytest.mark.parametrize("importer", ["analyst", "newcomer"])
def test_an_old_export_undoes_no_correction_unasked(terminal, share, importer):
    analyst = terminal("analyst")
    publish(analyst, share, "0.41")
    old = export(analyst, "old")
    correct(analyst, "50.56", "51.56")
    publish(analyst, share, "0.42")
    edit(old / D40, "0.2448", "0.2449")
    message = terminal(importer).run("catalog", "import", old, "--draft", code=2)
    assert "customer price: 51.56 would go back to 50.56" in message
    assert "0.42 would go back to 0.41" in message
    assert "0.2449" not in message
    assert "Saved" in terminal(importer).run("catalog", "import", old, "--draft", "--confirm")


def test_an_old_export_brings_back_no_withdrawn_entry_unasked(terminal):
    desk = terminal()
    desk.set("0.41")
    old = export(desk, "old")
    desk.run("catalog", "withdraw", "gas_price", "--from", "2024-01-01", "--reason", "Wrong")
    assert "would return" in desk.run("catalog", "import", old, code=2)


@pytest.mark.parametrize(
    "harm",
    [
        lambda share, file: empty(share),
        lambda share, file: file.unlink(),
        lambda share, file: file.write_bytes(b""),
        lambda share, file: file.write_bytes(file.read_bytes()[:-9] + b"123456789"),
    ],
    ids=["share emptied", "file removed", "file emptied", "file damaged"],
)
def test_a_quote_that_the_share_lacks_is_sent_again(terminal, share, harm):
    number, pdf = terminal("first").quote()
    harm(share, next(share.rglob("*.quote")))
    assert "sent again" in terminal("first").run("quotes", "list")
    assert terminal("second").reprint(number) == pdf


def test_a_deletion_is_sent_again_to_a_share_that_was_put_back(terminal, share, share_snapshot):
    number, _ = terminal("first").quote("Sample Gone")
    last_night = share_snapshot()
    (file,) = share.rglob("*.quote")
    terminal("second").run("quotes", "delete", number, "--yes")
    last_night.put_back()
    shutil.copy(file, file.with_name(".left.tmp"))
    assert terminal("second").names() == terminal("first").names() == []
    left = [path.name for path in files_in(share) if path.suffix not in (".desk", ".deletion")]
    assert left == [f"{number}.deleted"]


def test_a_desk_forgets_the_headings_of_a_share_that_it_no_longer_has(terminal, share):
    terminal("first").quote()
    assert terminal("second").names() == ["Sample Diner"]
    empty(share)
    assert terminal("second").names() == []


def test_an_old_folder_is_looked_at_again_when_it_changes(terminal, share):
    desk = terminal("second")
    number, _ = terminal("first").quote()
    (hour,) = share.glob("quotes/*/")
    old = hour.rename(hour.with_name("2020-01-01T00"))
    for name in ("2021", "2022"):
        hour.with_name(name).mkdir()
    os.utime(old, (0, 0))
    assert desk.names() == ["Sample Diner"]
    (old / f"{number}.deleted").touch()
    assert desk.names() == []


def test_a_desk_that_is_put_back_gives_no_number_twice(terminal, share):
    desk = terminal()
    desk.quote("Sample Before")
    earlier = desk.snapshot()
    quotes = [desk.quote("Sample First")]
    earlier.put_back()
    quotes.append(desk.quote("Sample Second"))
    assert [terminal("other").reprint(number) for number, _ in quotes] == [pdf for _, pdf in quotes]


def test_numbers_differ_from_the_start_and_any_part_is_found_as_it_is_heard(terminal):
    desk, numbers = terminal(), []
    while len(numbers) < 4 or not any("0" in number for number in numbers):
        numbers.append(desk.quote(f"Sample {len(numbers)}")[0])
    assert len({number[:4] for number in numbers}) > len(numbers) // 2
    at, number = next((at, number) for at, number in enumerate(numbers) if "0" in number)
    zero = number.index("0")
    heard = number[max(0, zero - 4) : zero + 5].replace("0", "O").replace("1", "i")
    assert f"Sample {at}" in desk.names(heard.strip("-"))
