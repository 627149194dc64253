"""What the share loses or damages is mended, and what it has not lost is not taken for a loss."""

import json
import os

import pytest

from rates_db.storage.quotes import exchange

HARMS = {
    "emptied": lambda content: b"",
    "cut short": lambda content: content[:-9],
    "a changed letter": lambda content: content.replace(b"Friday", b"Fridax"),
    "not text": lambda content: content.replace(b"Friday", b"Frida\xff"),
}
harms = pytest.mark.parametrize("harm", HARMS.values(), ids=HARMS)


def spoil(folder, harm):
    (path,) = folder.rglob("*.outcome")
    whole = path.read_bytes()
    path.write_bytes(harm(whole))
    return path, whole


def with_an_outcome(terminal):
    """The desk that recorded an outcome of another desk's quote."""
    number, _ = terminal("maker").quote()
    terminal("recorder").run("quotes", "outcome", number, "thinking", "--note", "Friday")
    return terminal("recorder")


def notes(desk):
    return [quote["outcome_note"] for quote in desk.json("quotes", "list")]


@harms
def test_a_damaged_outcome_on_the_share_is_announced_and_mended(terminal, share, harm):
    recorder, reader = with_an_outcome(terminal), terminal("reader")
    path, whole = spoil(share, harm)
    assert notes(reader) == [None]
    assert "is damaged on the share" in reader.last.stderr
    assert "sent again" in recorder.run("quotes", "list")
    assert path.read_bytes() == whole
    assert (notes(reader), reader.last.stderr) == (["Friday"], "")
    assert (notes(recorder), recorder.last.stderr) == (["Friday"], "")


def test_a_restored_desk_mends_its_outcome_in_the_folder_where_it_lies(terminal, share):
    recorder = with_an_outcome(terminal)
    (hour,) = {path.parent for path in share.rglob("*.outcome")}
    hour.rename(hour.with_name("2020-01-01T00"))
    path, whole = spoil(share, HARMS["cut short"])
    (recorder.home / "quotes.sqlite").unlink()
    recorder.run("restore")
    recorder.run("sync")
    assert {each: each.read_bytes() for each in share.rglob("*.outcome")} == {path: whole}


@harms
def test_a_damaged_backup_of_an_outcome_is_mended_and_never_sent(terminal, share, harm):
    recorder = with_an_outcome(terminal)
    path, whole = spoil(recorder.home, harm)
    next(share.rglob("*.outcome")).unlink()
    assert "is mended" in recorder.run("sync")
    assert (path.read_bytes(), notes(terminal("reader"))) == (whole, ["Friday"])


def test_an_outcome_with_no_sound_copy_is_announced(terminal):
    desk = terminal()
    desk.run("quotes", "outcome", desk.quote()[0], "thinking", "--note", "Friday")
    spoil(desk.home, HARMS["cut short"])
    (desk.home / "quotes.sqlite").unlink()
    desk.run("restore")
    assert "Record it again" in desk.run("quotes", "list")


@pytest.mark.parametrize("holder", ["maker", "reader"])
@pytest.mark.parametrize("quotes_hour", [None, "2020-01-01T00", "2999-01-01T00"])
def test_a_deletion_takes_the_held_call_at_every_desk_and_is_no_loss(
    terminal, share, holder, quotes_hour
):
    number, _ = terminal("maker").quote("Sample Gone")
    if quotes_hour:
        (hour,) = share.glob("quotes/*/")
        hour.rename(hour.with_name(quotes_hour))
    desk = terminal(holder)
    assert desk.names() == ["Sample Gone"]
    call = desk.home / "calls/held.json"
    call.parent.mkdir(exist_ok=True)
    call.write_text(json.dumps({"format": 1, "draft": {"customer": {"name": "Sample Gone"}}}))
    terminal("deleter").run("quotes", "delete", number, "--yes")
    assert (desk.names(), desk.last.stderr, call.exists()) == ([], "", False)


def test_a_share_that_goes_away_during_a_look_is_not_taken_for_empty(terminal, share, monkeypatch):
    terminal("other").quote("Sample Theirs")
    desk, away = terminal(), share.with_name("away")
    desk.quote("Sample Ours")
    require = exchange.require

    def answer_and_go(folder):
        require(folder)
        share.rename(away)

    with monkeypatch.context() as patch:
        patch.setattr(exchange, "require", answer_and_go)
        assert desk.names() == ["Sample Ours", "Sample Theirs"]
    assert "cannot be used just now" in desk.last.stderr
    assert "lost" not in desk.last.stderr
    assert not share.exists()


def test_a_folder_that_is_listed_but_cannot_be_reached_is_not_taken_for_empty(terminal, share):
    if os.name == "nt":
        pytest.skip("making a link needs a privilege")
    terminal("other").quote("Sample Theirs")
    desk = terminal()
    desk.names()
    (share / "quotes").rename(share / "away")
    (share / "quotes").symlink_to(share / "nowhere")
    assert desk.names() == ["Sample Theirs"]
    assert "cannot be used just now" in desk.last.stderr
