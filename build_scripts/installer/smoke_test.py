"""The release check: install, use, upgrade and remove the real installer."""

import json
import runpy
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path, PureWindowsPath
from subprocess import Popen
from typing import Any

import openpyxl
import pypdfium2

from build_scripts.environment import ROOT
from build_scripts.extracts import write_extract
from build_scripts.installer.machines import Argument, Windows, Wine
from build_scripts.installer.notices import FILE_NAME as NOTICES
from rates_db.base.version import __version__

TESTS = ROOT / "tests"
CASES = TESTS / "cases"
UNINSTALL_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\RateDesk"
SETTINGS_KEY = r"Software\RateDesk"
BAD_OPTION, OLD_WINDOWS, APP_IS_OPEN = 87, 1150, 1618

_FEED = """<feed><entry><content><UsagePoint><ServiceCategory><kind>1</kind></ServiceCategory>
</UsagePoint></content></entry><entry><content><ReadingType><uom>169</uom></ReadingType></content>
</entry><entry><content><IntervalBlock>{}</IntervalBlock></content></entry></feed>"""
_HOUR = """<IntervalReading><timePeriod><duration>3600</duration><start>{}</start></timePeriod>
<value>2</value></IntervalReading>"""
_NEW_YEAR_IN_CHICAGO = 1704088800


def differences(expected: object, got: object, where: str = "") -> Iterator[str]:
    """Each place where a result lacks or contradicts a worked case. It may say more."""
    if isinstance(expected, dict) and isinstance(got, dict):
        pairs = [(key, value, got.get(key, "nothing")) for key, value in expected.items()]
    elif isinstance(expected, list) and isinstance(got, list) and len(expected) == len(got):
        pairs = list(zip(range(len(got)), expected, got, strict=True))
    else:
        if expected != got:
            yield f"{where}: {got!r}, not {expected!r}"
        return
    for key, wanted, found in pairs:
        yield from differences(wanted, found, f"{where}/{key}")


def check(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {what}")
    print(f"ok: {what}", flush=True)


def _soon(holds: Callable[[], object]) -> bool:
    """Whether something comes true within a minute."""
    for _ in range(120):
        if holds():
            return True
        time.sleep(0.5)
    return False


class Trial:
    """The machine that the check runs on, with its install folder and its data folder."""

    def __init__(self, windows: Windows, folder: Path) -> None:
        shutil.rmtree(folder, ignore_errors=True)
        self.windows, self.folder = windows, folder
        self.home = folder / "home"
        # NSIS takes /D= without quotes, which an argument list adds to a path with a space.
        self.program = folder.with_name("installed")
        folder.mkdir(parents=True)

    def ratedesk(
        self, *arguments: Argument, program: str = "ratedesk.exe", expect: int = 0, **variables: str
    ) -> str:
        home = self.windows.path(self.home)
        return self.windows.run(
            self.program / program, *arguments, expect=expect, RATEDESK_HOME=home, **variables
        )[1]

    def json(self, *arguments: Argument) -> Any:
        return json.loads(self.ratedesk(*arguments, "--json"))

    def open_window(self) -> Popen[bytes]:
        home = self.windows.path(self.home)
        return self.windows.start([self.program / "ratedeskw.exe"], RATEDESK_HOME=home)

    def install(self, installer: Path, *options: str, expect: int = 0) -> None:
        self.windows.run(
            installer, "/S", *options, f"/D={self.windows.path(self.program)}", expect=expect
        )

    def registry(self, key: str) -> str:
        """The values under a key, as text. It is empty if there is no such key."""
        code, out = self.windows.run("reg", "query", key, expect=None)
        return "" if code else out

    def exists(self, path: str) -> bool:
        return not self.windows.run("cmd", "/c", "dir", path, expect=None)[0]

    def shortcuts(self) -> list[bool]:
        """Whether the Start menu has its shortcut, and whether the desktop has."""
        start = r"%APPDATA%\Microsoft\Windows\Start Menu\Programs"
        return [
            self.exists(rf"{folder}\RateDesk.lnk") for folder in (start, r"%USERPROFILE%\Desktop")
        ]

    def files(self) -> dict[Path, int]:
        """When each file in the install folder was last written."""
        return {path: path.stat().st_mtime_ns for path in self.program.rglob("*") if path.is_file()}


def smoke_test(windows: Windows, installer: Path, earlier: dict[str, Path], folder: Path) -> None:
    """Run the whole check. `earlier` has the installer of each earlier release, by version."""
    trial = Trial(windows, folder)
    installed = any(trial.registry(rf"{root}\{UNINSTALL_KEY}") for root in ("HKCU", "HKLM"))
    check(not installed, "RateDesk is not already installed here")
    shutil.rmtree(trial.program, ignore_errors=True)
    _refusals(trial, installer)
    for version, older in earlier.items():
        trial.home = folder / f"Données de bureau {version}"
        letter = _use_earlier_release(trial, older, version)
        _upgrade(trial, installer)
        _kept_data(trial, letter)
        before = trial.files()
        _analyst(trial)
        if version == max(earlier):  # These do not turn on the data that was left.
            _notices(trial)
            _worked_cases(trial)
            _usage_files(trial)
            _bill_and_building(trial)
            _batch(trial)
            _screenshots(trial)
        window = _hand_over_account(trial)
        check(trial.files() == before, "nothing was written to the install folder")
        _uninstall(trial)
        window.communicate(timeout=60)
    _options(trial, installer)
    _all_users(trial, installer)


def _refusals(trial: Trial, installer: Path) -> None:
    theirs = trial.program / "_internal"
    theirs.mkdir(parents=True)
    (theirs / "theirs.txt").touch()
    trial.install(installer, "/CURRENTUSER", expect=BAD_OPTION)
    check([*trial.files()] == [theirs / "theirs.txt"], "another program's folder is left alone")
    shutil.rmtree(trial.program)
    if isinstance(trial.windows, Wine):
        trial.windows.run("winecfg", "/v", "win81")
        trial.install(installer, "/CURRENTUSER", expect=OLD_WINDOWS)
        trial.windows.run("winecfg", "/v", "win10")
        check(not trial.program.exists(), "Windows 8.1 is refused")


def _use_earlier_release(trial: Trial, older: Path, version: str) -> bytes:
    """Install a release, store a quote and a catalog entry with it, and return the quote's PDF."""
    trial.install(older, "/CURRENTUSER", "/DESKTOP")
    is_old = version in trial.ratedesk("--version")
    check(is_old and all(trial.shortcuts()), f"release {version} installs, with shortcuts")
    letter = trial.folder / f"letter {version}.pdf"
    trial.ratedesk("quote", CASES / "diner-riders-and-supplier.json", "--pdf", letter)
    trial.ratedesk(
        "catalog", "set", "nicor.tsa", "0.001", "--from", "2090-01-01", "--source", "Kept"
    )
    return letter.read_bytes()


def _upgrade(trial: Trial, installer: Path) -> None:
    stale = trial.program / "_internal/stale.txt"
    stale.touch()
    window = trial.open_window()
    check(_soon(lambda: list(trial.home.glob("calls/*.lock"))), "the window starts")
    trial.install(installer, "/CURRENTUSER", expect=APP_IS_OPEN)
    check(stale.exists(), "an upgrade while the app is open changes nothing, and says to retry")
    trial.install(installer, "/CURRENTUSER", "/CLOSEAPP")
    window.communicate(timeout=60)
    check(
        not stale.exists() and (trial.program / NOTICES).exists(),
        "the upgrade leaves no stale file",
    )
    check(__version__ in trial.registry(rf"HKCU\{UNINSTALL_KEY}"), "Installed apps has the version")


def _kept_data(trial: Trial, letter: bytes) -> None:
    reprint = trial.home / "reprint.pdf"
    trial.ratedesk("quotes", "reprint", trial.json("quotes", "list")[0]["number"], "--pdf", reprint)
    check(reprint.read_bytes() == letter, "a quote from before the upgrade reprints")
    check("Kept" in trial.ratedesk("catalog", "log"), "a catalog entry from before it is kept")
    new = trial.home / "new.pdf"
    trial.ratedesk("quote", CASES / "diner-riders-and-supplier.json", "--pdf", new)
    with closing(pypdfium2.PdfDocument(new)) as pdf:
        text = pdf[0].get_textpage().get_text_range()
    embedded = b"+SourceSansPro-Bold" in new.read_bytes() and b"/FontFile2" in new.read_bytes()
    check(embedded and "Nguyễn" in text, "a new quote's PDF has its fonts")


def _notices(trial: Trial) -> None:
    text = (trial.program / NOTICES).read_text(encoding="utf-8")
    names = ("The Qt Company", "Offer of source", "PCRE2", "MD4C", "crate calamine", "\ncharset-")
    terms = ("Permission is hereby granted", "Redistributions in binary form", "Apache License")
    missing = [words for words in (*names, *terms) if words not in text]
    check(not missing, f"the notices have Qt, the crates and their terms {missing or ''}")


def _worked_cases(trial: Trial) -> None:
    faults, cases = list[str](), sorted(CASES.glob("*.expected.json"))
    for expected in cases:
        got = trial.json("compare", CASES / expected.name.replace(".expected", ""))
        faults += differences(json.loads(expected.read_bytes()), got, expected.name)
    check(cases and not faults, f"{len(cases)} worked cases pass {faults[:3] or ''}")
    trial.ratedesk("compare", trial.folder / "absent.json", expect=2)


def _usage_files(trial: Trial) -> None:
    rows = (("Month", "Therms"), ("2024-01", 120), ("2024-02", 80.5))
    workbook, text, feed = (trial.folder / f"usage.{kind}" for kind in ("xlsx", "txt", "xml"))
    book = openpyxl.Workbook()
    for row in rows:
        book.worksheets[0].append(row)
    book.save(workbook)
    check(trial.json("usage", workbook)["therms"] == "200.5", "it reads an xlsx")
    text.write_text("".join(f"{month}\t{therms}\n" for month, therms in rows), encoding="utf-16")
    check(trial.json("usage", text)["therms"] == "200.5", "it reads UTF-16")
    old_workbook = TESTS / "data/usage-inputs/old-workbook.xls"
    check(trial.json("usage", old_workbook)["therms"] == "2491", "it reads an xls")
    hours = (_HOUR.format(_NEW_YEAR_IN_CHICAGO + 3600 * hour) for hour in range(31 * 24))
    feed.write_text(_FEED.format("".join(hours)))
    bills = [(bill["start"], bill["therms"]) for bill in trial.json("usage", feed)["bills"]]
    check(bills == [("2024-01-01", "1488")], "it reads Green Button")


def _bill_and_building(trial: Trial) -> None:
    layouts = runpy.run_path(str(TESTS / "rates_db/usage/pdf/layouts.py"))
    bill = trial.folder / "bill.pdf"
    sample = layouts["SAMPLES"]["labels above, with a past-due balance"]
    bill.write_bytes(layouts["drawn"](sample.text))
    read = [each["therms"] for each in trial.json("usage", bill)["bills"]]
    check(read == [*sample.history.split(), "155"], "it reads a PDF bill and its history")
    house = TESTS / "releases/new_keys/new-house.json"
    result = trial.json("compare", house)
    low, high = int(result["estimate"]["low"]), int(result["estimate"]["high"])
    check(300 < low < int(result["therms"]) < high < 2000, "a described house gets a likely range")


def _batch(trial: Trial) -> None:
    extract, results = trial.folder / "extract.csv", trial.folder / "results.xlsx"
    write_extract(extract, 1000)
    trial.ratedesk("batch", extract, "--out", results, "--processes", "2", program="ratedeskw.exe")
    header, *rows = openpyxl.load_workbook(results).worksheets[0].values
    priced = all(row[header.index("D40_total")] for row in rows)
    check(len(rows) == 1000 and priced, "a two-process batch with no console prices 1,000 accounts")


def _analyst(trial: Trial) -> None:
    """Run the analyst's commands on the data that an earlier release left."""
    folder = trial.home / "analyst"
    folder.mkdir()
    extract = folder / "few.csv"
    write_extract(extract, 20)
    (folder / "prices.csv").write_text("month,westfield.nta\n2090-01,0.01")
    trial.ratedesk("catalog", "import", folder / "prices.csv", "--source", "Sample filing")
    trial.ratedesk("catalog", "our-utility", "westfield")
    trial.ratedesk("catalog", "export", folder / "exported")
    (proposed,) = folder.glob("exported/tariffs/d40-*.toml")
    proposed.write_bytes(proposed.read_bytes().replace(b"50.56", b"60.56"))
    trial.ratedesk("impact", extract, "--proposed", proposed, "--out", folder / "impact.xlsx")
    rows = openpyxl.load_workbook(folder / "impact.xlsx").worksheets[0].values
    changes = {round(float(str(row[4]))) for row in rows if row[1] == "D40"}
    check(changes == {128}, "prices are imported, and a proposal's impact is worked out")
    trial.ratedesk("audit", extract, "--out", folder / "audit.csv")
    trial.ratedesk("batch", extract, "--out", folder / "b.csv", "--pdfs", folder / "letters.pdf")
    with closing(pypdfium2.PdfDocument(folder / "letters.pdf")) as letters:
        check(len(letters) >= 40, "twenty letters make one file")
    trial.ratedesk("accounts", "load", extract)
    explained = trial.json("explain", "--account", "1", "--rate", "D40")
    check("weather" in explained["parts"], "an account is looked up, and its bill explained")
    number = trial.json("quotes", "list")[-1]["number"]
    trial.ratedesk("quotes", "outcome", number, "accepted")
    oldest = trial.json("quotes", "list")[-1]
    check(oldest["outcome"] == "accepted", "the quote from before the upgrade takes an outcome")


def _hand_over_account(trial: Trial) -> Popen[bytes]:
    """Open the window, give it a caller with `--account`, and return it still running."""
    lock = trial.home / "inbox.lock"
    lock.unlink(missing_ok=True)  # The window that the upgrade ended left it.
    window = trial.open_window()
    check(_soon(lock.exists), "the new window starts")
    trial.ratedesk("--account", "7", program="ratedeskw.exe")
    calls = trial.home / "calls"
    taken = _soon(lambda: any(b"Sample 7" in call.read_bytes() for call in calls.glob("*.json")))
    check(taken, "the running window takes the caller that --account names")
    return window


def _screenshots(trial: Trial) -> None:
    for name, options in (("window", ()), ("preview", ("--preview",))):
        picture = trial.folder / f"{name}.png"
        trial.ratedesk(
            CASES / "diner.json", "--screenshot", picture, *options, program="ratedeskw.exe"
        )
        check(
            picture.stat().st_size > 30_000,
            f"the {name} paints: look at {picture.relative_to(ROOT)}",
        )


def _uninstall(trial: Trial) -> None:
    trial.windows.run(trial.program / "uninstall.exe", "/S", "/CLOSEAPP")
    check(
        _soon(lambda: not trial.registry(rf"HKCU\{UNINSTALL_KEY}")),
        "uninstalling clears the registry",
    )
    check(
        not trial.program.exists() and not any(trial.shortcuts()), "and the program and shortcuts"
    )
    check((trial.home / "quotes.sqlite").exists(), "and keeps the data")


def _options(trial: Trial, installer: Path) -> None:
    """Check that a policy or a share is either taken or refused, however it is written."""
    for option in ("/POLICY=absent.toml", "/POLICY=an absent.toml", "/POLICY=", "/SHARE:files"):
        trial.install(installer, "/CURRENTUSER", option, expect=BAD_OPTION)
    folder = f"/D={trial.windows.path(trial.program)}"
    trial.windows.run(installer, "/S", "/CURRENTUSER", folder, "/SHARE=late", expect=BAD_OPTION)
    check(not trial.program.exists(), "a missing policy and a misspelled or late share are refused")
    trial.install(installer, "/SHARE=//files/RateDesk", "/CURRENTUSER", "/quiet")
    check("//files/RateDesk" in trial.registry(rf"HKCU\{SETTINGS_KEY}"), "a share may have //")
    trial.windows.run(installer, "/S", "/CURRENTUSER", "/UNINSTALL")


def _all_users(trial: Trial, installer: Path) -> None:
    """Install for all users. The paths have spaces, so each option arrives wholly quoted."""
    policy, share = trial.folder / "our policy.toml", trial.folder / "our share"
    policy.write_text('deletion = false\n[locked]\nutility = "nicor"\n')
    share.mkdir()
    path, relative = trial.windows.path, PureWindowsPath(policy.relative_to(ROOT))
    trial.install(installer, "/ALLUSERS", f"/POLICY={relative}", f"/SHARE={path(share)}")
    try:
        check(trial.registry(rf"HKLM\{UNINSTALL_KEY}"), "it installs for all users")
        elsewhere = path(trial.folder)
        result = trial.ratedesk("compare", CASES / "diner.json", "--json", PROGRAMDATA=elsewhere)
        check(
            json.loads(result)["lowest"] == "77",
            "a quoted policy is obeyed, whatever %ProgramData% is",
        )
        trial.ratedesk("sync")
        check(list(share.glob("quotes/*/*.quote")), "a quoted share is used")
        releases = [desk["release"] for desk in trial.json("desks") if desk["computer"]]
        check(releases == [__version__], "the desk is listed on the share")
        trial.windows.run(installer, "/S", "/ALLUSERS", "/UNINSTALL")
        gone = not any(trial.registry(rf"HKLM\{key}") for key in (UNINSTALL_KEY, SETTINGS_KEY))
        check(gone and not trial.program.exists(), "the installer's /UNINSTALL removes it")
    finally:
        trial.windows.run("cmd", "/c", "del", r"%PROGRAMDATA%\RateDesk\policy.toml", expect=None)
