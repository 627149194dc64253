import pytest
from msgspec.structs import replace

from desktop.services import upkeep
from desktop.services.desk import Desk
from tests.helpers import CASES, DATA, issue, run, run_json


def write_policy(tmp_path, text):
    (tmp_path / "machine").mkdir()
    (tmp_path / "machine/policy.toml").write_text(text)


def test_presets_yield_to_the_user_and_locks_do_not(tmp_path):
    write_policy(
        tmp_path, '[preset]\nphone = "1"\nvalid_days = 10\n[locked]\ncompany = "Sample Gas"'
    )
    desk = Desk()
    desk.change_settings(replace(desk.settings, phone="2", company="Mine"))
    settings = Desk().settings
    assert (settings.phone, settings.valid_days, settings.company) == ("2", 10, "Sample Gas")


def test_a_locked_share_wins_over_the_environment(tmp_path, share):
    write_policy(tmp_path, "[locked]\nshare = 'elsewhere'")
    assert Desk().share.name == "elsewhere"


def test_a_locked_utility_holds_for_files_too(tmp_path):
    write_policy(tmp_path, '[locked]\nutility = "nipsco"')
    assert run_json("compare", CASES / "diner.json")["lowest"] == "251"
    assert "locked the utility" in run(
        "compare", CASES / "diner.json", "--utility", "nicor", code=2
    )


def test_overrides_and_deletion_can_be_turned_off(tmp_path):
    write_policy(tmp_path, "price_overrides = false\ndeletion = false")
    assert "turned off price overrides" in run("compare", CASES / "plant-contract.json", code=2)
    for name in ("home-offer-gas-read", "diner-dear-supplier"):  # The second also gives a share.
        refused = run("compare", DATA / "callers" / f"{name}.json", code=2 * name.startswith("d"))
        assert refused.count("turned off") == name.startswith("d")
    number = issue(Desk()).heading.number
    assert "turned off deleting" in run("quotes", "delete", number, "--yes", code=2)
    assert len(run_json("quotes", "list")) == 1


def test_the_machines_policy_wins_over_the_users(tmp_path, home):
    (home / "policy.toml").write_text("deletion = true")
    write_policy(tmp_path, "deletion = false")
    assert not Desk().policy.deletion


def test_a_mistake_in_the_policy_is_named(tmp_path):
    write_policy(tmp_path, '[locked]\ncompnay = "x"')
    assert 'policy.toml: locked: "compnay" is not a known key' in run("catalog", "list", code=2)


@pytest.mark.parametrize("table", ["locked", "preset"])
def test_an_unknown_utility_is_blamed_on_the_policy(tmp_path, table):
    write_policy(tmp_path, f'[{table}]\nutility = "nipsko"')
    (tmp_path / "bills.csv").write_text("Month,Therms\n2024-01,240\n")
    error = run("compare", tmp_path / "bills.csv", code=2)
    assert f'policy.toml: {table}.utility: "nipsko" is not a known utility. Did you mean' in error
    assert "bills.csv" not in error
    (trouble,) = upkeep.check_files(Desk())
    assert "policy.toml" in trouble.text
    run("catalog", "list")  # The catalog can still be given that utility.


def test_an_unknown_locked_utility_is_not_asked_of_a_case(tmp_path):
    write_policy(tmp_path, '[locked]\nutility = "nipsko"')
    error = run("compare", CASES / "diner.json", "--utility", "nipsco", code=2)
    assert "policy.toml: locked.utility" in error
    assert "diner.json" not in error


def test_an_unknown_utility_in_the_settings_is_blamed_on_them(tmp_path, home):
    (home / "settings.json").write_text('{"utility": "nipsko"}')
    (tmp_path / "bills.csv").write_text("Month,Therms\n2024-01,240\n")
    assert "settings.json: utility" in run("compare", tmp_path / "bills.csv", code=2)
    run("compare", tmp_path / "bills.csv", "--utility", "nipsco")
