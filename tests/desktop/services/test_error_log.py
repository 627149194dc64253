"""The log of unexpected errors."""

from desktop.services import error_log


def logged(name):
    try:
        raise KeyError(name)
    except KeyError as error:
        return error_log.record(error)


def test_a_full_log_is_put_aside_and_neither_file_names_the_customer(tmp_path, monkeypatch):
    monkeypatch.setenv("RATEDESK_HOME", str(tmp_path))
    monkeypatch.setattr(error_log, "LARGEST_LOG", 1000)
    for _ in range(30):
        logged("Sample Customer")
    logs = sorted(tmp_path.glob("errors*"))
    assert [log.name for log in logs] == ["errors.log", "errors.old.log"]
    for log in logs:
        text = log.read_text()
        assert len(text) <= 1000
        assert "KeyError\n  services/test_error_log.py:" in text
        assert "Sample Customer" not in text


def test_a_log_that_cannot_be_written_raises_and_prints_nothing(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("RATEDESK_HOME", str(tmp_path / "missing"))
    assert not logged("Sample Customer").exists()
    assert capsys.readouterr().err == ""
