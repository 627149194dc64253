"""The release check: install, use, upgrade and remove the real installer."""

import json
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path, PureWindowsPath

import openpyxl
import pypdfium2

from build_scripts.environment import ROOT
from build_scripts.extracts import write_extract
from build_scripts.installer.machines import Argument, Windows, Wine
from build_scripts.installer.notices import FILE_NAME as NOTICES
from rates_db.base.version import __version__

CASES = ROOT / "tests" / "cases"
UNINSTALL_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\RateDesk"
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
    for _ in range(120):
        if holds():
            return True
        time.sleep(0.5)
    return False


class Trial:
    def __init__(self, windows: Windows, folder: Path) -> None:
        shutil.rmtree(folder, ignore_errors=True)
        self.windows, self.folder = windows, folder
        self.home = folder / "Données de bureau"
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

    def install(self, installer: Path, *options: str, expect: int = 0) -> None:
        self.windows.run(
            installer, "/S", *options, f"/D={self.windows.path(self.program)}", expect=expect
        )

    def registry(self, key: str) -> str:
        code, out = self.windows.run("reg", "query", key, expect=None)
        return "" if code else out

    def exists(self, path: str) -> bool:
        return not self.windows.run("cmd", "/c", "dir", path, expect=None)[0]

    def shortcuts(self) -> list[bool]:
        start = r"%APPDATA%\Microsoft\Windows\Start Menu\Programs"
        return [
            self.exists(rf"{folder}\RateDesk.lnk") for folder in (start, r"%USERPROFILE%\Desktop")
        ]

    def files(self) -> dict[Path, int]:
        return {path: path.stat().st_mtime_ns for path in self.program.rglob("*") if path.is_file()}


def smoke_test(windows: Windows, installer: Path, older: Path, folder: Path) -> None:
    trial = Trial(windows, folder)
    installed = any(trial.registry(rf"{root}\{UNINSTALL_KEY}") for root in ("HKCU", "HKLM"))
    check(not installed, "RateDesk is not already installed here")
    shutil.rmtree(trial.program, ignore_errors=True)
    _refusals(trial, installer)
    _upgrade(trial, installer, older)
    before = trial.files()
    _command_line(trial)
    _analyst(trial)
    _window(trial)
    check(trial.files() == before, "nothing was written to the install folder")
    _uninstall(trial)
    _all_users(trial, installer)


def _refusals(trial: Trial, installer: Path) -> None:
    (theirs := trial.program / "_internal").mkdir(parents=True)
    (theirs / "theirs.txt").touch()
    trial.install(installer, "/CURRENTUSER", expect=BAD_OPTION)
    check([*trial.files()] == [theirs / "theirs.txt"], "another program's folder is left alone")
    shutil.rmtree(trial.program)
    if isinstance(trial.windows, Wine):
        trial.windows.run("winecfg", "/v", "win81")
        trial.install(installer, "/CURRENTUSER", expect=OLD_WINDOWS)
        trial.windows.run("winecfg", "/v", "win10")
        check(not trial.program.exists(), "Windows 8.1 is refused")


def _upgrade(trial: Trial, installer: Path, older: Path) -> None:
    trial.install(older, "/CURRENTUSER", "/DESKTOP")
    stale, first, again = (
        trial.program / "_internal/stale.txt",
        trial.folder / "a.pdf",
        trial.folder / "b.pdf",
    )
    stale.touch()
    is_old = "1.0.0" in trial.ratedesk("--version")
    check(is_old and all(trial.shortcuts()), "release 1.0.0 installs, with shortcuts")
    trial.ratedesk("quote", CASES / "diner-riders-and-supplier.json", "--pdf", first)
    trial.ratedesk(
        "catalog", "set", "nicor.tsa", "0.001", "--from", "2090-01-01", "--source", "Kept"
    )
    window = trial.windows.start(
        [trial.program / "ratedeskw.exe"], RATEDESK_HOME=trial.windows.path(trial.home)
    )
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
    number = json.loads(trial.ratedesk("quotes", "list", "--json"))[0]["number"]
    trial.ratedesk("quotes", "reprint", number, "--pdf", again)
    check(again.read_bytes() == first.read_bytes(), "a quote from before the upgrade reprints")
    check("Kept" in trial.ratedesk("catalog", "log"), "a catalog entry from before it is kept")
    with closing(pypdfium2.PdfDocument(first)) as pdf:
        text = pdf[0].get_textpage().get_text_range()
    embedded = b"+SourceSansPro-Bold" in first.read_bytes() and b"/FontFile2" in first.read_bytes()
    check(embedded and "Nguyễn" in text, "the PDF has its fonts")


def _command_line(trial: Trial) -> None:
    faults, cases = list[str](), sorted(CASES.glob("*.expected.json"))
    for expected in cases:
        got = trial.ratedesk("compare", CASES / expected.name.replace(".expected", ""), "--json")
        faults += differences(json.loads(expected.read_bytes()), json.loads(got), expected.name)
    check(cases and not faults, f"{len(cases)} worked cases pass {faults[:3] or ''}")
    workbook, feed = trial.folder / "usage.xlsx", trial.folder / "usage.xml"
    book = openpyxl.Workbook()
    for row in (("Month", "Therms"), ("2024-01", 120), ("2024-02", 80.5)):
        book.worksheets[0].append(row)
    book.save(workbook)
    feed.write_text(
        _FEED.format("".join(_HOUR.format(_NEW_YEAR_IN_CHICAGO + 3600 * n) for n in range(744)))
    )
    check(
        json.loads(trial.ratedesk("usage", workbook, "--json"))["therms"] == "200.5",
        "it reads an xlsx",
    )
    bills = json.loads(trial.ratedesk("usage", feed, "--json"))["bills"]
    check(
        [(b["start"], b["therms"]) for b in bills] == [("2024-01-01", "1488")],
        "it reads Green Button",
    )
    trial.ratedesk("compare", trial.folder / "absent.json", expect=2)
    extract, results = trial.folder / "extract.csv", trial.folder / "results.xlsx"
    write_extract(extract, 1000)
    trial.ratedesk("batch", extract, "--out", results, "--processes", "2", program="ratedeskw.exe")
    header, *rows = openpyxl.load_workbook(results).worksheets[0].values
    priced = all(row[header.index("D40_total")] for row in rows)
    check(len(rows) == 1000 and priced, "a two-process batch with no console prices 1,000 accounts")


def _analyst(trial: Trial) -> None:
    """What release 1.0.0 could not do, on the data that it left."""
    folder, extract = trial.folder, trial.folder / "few.csv"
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
    explained = json.loads(trial.ratedesk("explain", "--account", "1", "--rate", "D40", "--json"))
    check("weather" in explained["parts"], "an account is looked up, and its bill explained")
    number = json.loads(trial.ratedesk("quotes", "list", "--json"))[-1]["number"]
    trial.ratedesk("quotes", "outcome", number, "accepted")
    oldest = json.loads(trial.ratedesk("quotes", "list", "--json"))[-1]
    check(oldest["outcome"] == "accepted", "the quote from before the upgrade takes an outcome")


def _window(trial: Trial) -> None:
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
    trial.windows.run(trial.program / "uninstall.exe", "/S")
    check(
        _soon(lambda: not trial.registry(rf"HKCU\{UNINSTALL_KEY}")),
        "uninstalling clears the registry",
    )
    check(
        not trial.program.exists() and not any(trial.shortcuts()), "and the program and shortcuts"
    )
    check((trial.home / "quotes.sqlite").exists(), "and keeps the data")


def _all_users(trial: Trial, installer: Path) -> None:
    """The installer splits its options at spaces unless quoted, so these paths have none."""
    policy, share = trial.program.with_name("policy.toml"), trial.program.with_name("share")
    policy.write_text('deletion = false\n[locked]\nutility = "nicor"\n')
    share.mkdir(exist_ok=True)
    path, relative = trial.windows.path, PureWindowsPath(policy.relative_to(ROOT))
    trial.install(installer, "/ALLUSERS", f"/POLICY={path(policy)}.absent", expect=BAD_OPTION)
    trial.install(installer, "/ALLUSERS", f"/POLICY={relative}", f"/SHARE={path(share)}")
    try:
        check(trial.registry(rf"HKLM\{UNINSTALL_KEY}"), "it installs for all users")
        elsewhere = path(trial.folder)
        result = trial.ratedesk("compare", CASES / "diner.json", "--json", PROGRAMDATA=elsewhere)
        check(
            json.loads(result)["lowest"] == "77", "the policy is obeyed, whatever %ProgramData% is"
        )
        trial.ratedesk("sync")
        check(list(share.glob("quotes/*/*.quote")), "the share is used")
        trial.windows.run(installer, "/S", "/ALLUSERS", "/UNINSTALL")
        gone = not any(
            trial.registry(rf"HKLM\{key}") for key in (UNINSTALL_KEY, r"Software\RateDesk")
        )
        check(gone and not trial.program.exists(), "the installer's /UNINSTALL removes it")
    finally:
        trial.windows.run("cmd", "/c", "del", r"%PROGRAMDATA%\RateDesk\policy.toml", expect=None)
        shutil.rmtree(share)
