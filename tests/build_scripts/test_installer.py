import ast
import shutil
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from build_scripts import environment
from build_scripts.installer import build, contents, notices, nsis, signing
from desktop.cli import _COMMANDS
from tests.helpers import ROOT


@pytest.mark.skipif(not shutil.which("makensis"), reason="NSIS is not installed")
def test_the_installer_script_compiles_without_a_warning(tmp_path, qapp):
    (tmp_path / "frozen").mkdir()
    (tmp_path / "frozen/ratedesk.exe").write_text("a stand-in")
    build.draw_icon(tmp_path / "icon.ico")
    build.pack(
        ["makensis"],
        tmp_path / "frozen",
        "1.2.3",
        tmp_path / "a-setup.exe",
        tmp_path / "icon.ico",
        quick=True,
    )
    assert b"a stand-in" in (tmp_path / "a-setup.exe").read_bytes()


@pytest.mark.parametrize("printed", ["v3.08-3+deb12u1", "v3.10", "v2.51", "unknown"])
def test_an_old_nsis_is_refused_for_a_release(printed):
    with pytest.raises(SystemExit, match=r"needs NSIS 3\.11 or later"):
        nsis.check_version(printed)


@pytest.mark.parametrize(("printed", "warns"), [("v3.11-1", True), ("v3.12", False)])
def test_a_later_nsis_is_taken(printed, warns, capsys):
    nsis.check_version(printed)
    assert ("use 3.12" in capsys.readouterr().out) == warns


def test_a_notice_has_the_license_and_the_crates_that_are_built_in():
    notice = notices.package_notice(metadata.distribution("python-calamine"))
    assert "Permission is hereby granted" in notice
    assert "crate calamine" in notice
    assert "crate autocfg" not in notice  # It only helps to build.


def test_the_spec_ships_every_resource_and_command():
    spec = (build.HERE / "ratedesk.spec").read_text()
    calls = {
        ast.unparse(node.func) for node in ast.walk(ast.parse(spec)) if isinstance(node, ast.Call)
    }
    assert {"contents.resource_files", "contents.lazy_modules"} <= calls
    shipped = {f"{folder}/{Path(source).name}" for source, folder in contents.resource_files()}
    kinds = (".toml", ".csv", ".json", ".md", ".svg")
    assert shipped == {
        p.relative_to(ROOT).as_posix() for p in (ROOT / "resources").rglob("*") if p.suffix in kinds
    }
    assert all(map(contents.is_shipped, shipped))
    assert {f"desktop.cli.{module}" for module in _COMMANDS.values()} <= set(
        contents.lazy_modules()
    )


@pytest.mark.parametrize(
    ("name", "shipped"),
    [
        (r"PySide6\Qt6Widgets.dll", True),
        (r"PySide6\plugins\platforms\qwindows.dll", True),
        (r"PySide6\Qt6VirtualKeyboard.dll", False),
        (r"PySide6\plugins\platforminputcontexts\qtvirtualkeyboardplugin.dll", False),
        (r"PySide6\opengl32sw.dll", False),
        ("icuuc.dll", False),
        (r"tzdata\zoneinfo\America\Chicago", True),
    ],
)
def test_only_the_qt_that_is_used_is_shipped(name, shipped):
    assert contents.is_shipped(name) == shipped


def test_every_dependency_is_pinned_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = (ROOT / "build_scripts/constraints.txt").read_text().splitlines()
    pins = {canonicalize_name(x.split("==")[0]): x.split("==")[1] for x in lines if "==" in x}
    extras = [each for extra in project["optional-dependencies"].values() for each in extra]
    for needed in map(Requirement, [*project["dependencies"], *extras]):
        assert pins[canonicalize_name(needed.name)] in needed.specifier


def test_a_python_that_the_libraries_are_not_built_for_is_named():
    environment.check_python((3, 14))
    with pytest.raises(SystemExit, match=r"works with Python 3\.11 to 3\.14, and this is 3\.15"):
        environment.check_python((3, 15))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    allowed = SpecifierSet(project["requires-python"])
    assert [*allowed.filter(f"3.{minor}" for minor in range(9, 20))] == [*environment.PYTHONS]
    workflow = (ROOT / ".github/workflows/windows.yml").read_text()
    assert f'python-version: "{environment.SHIPPED_PYTHON}"' in workflow


def test_a_signing_command_gets_the_program_and_must_change_it(tmp_path, monkeypatch):
    (program := tmp_path / "a program.exe").write_text("code")
    (script := tmp_path / "sign.py").write_text(
        "import sys; open(sys.argv[1], 'a').write(' signed')"
    )
    monkeypatch.setenv("RATEDESK_SIGN_COMMAND", f'"{sys.executable}" "{script}"')
    signing.sign(program)
    assert program.read_text() == "code signed"
    script.write_text("")
    with pytest.raises(SystemExit, match="as it was"):
        signing.sign(program)
