from tests.releases.interface import interface


def test_every_released_name_is_still_there(stored, tmp_path, home, monkeypatch):
    monkeypatch.setenv("RATEDESK_HOME", str(home))
    released = set((stored / "interface.txt").read_text().splitlines())
    assert len(released) > 700
    assert sorted(released - interface(tmp_path)) == []
