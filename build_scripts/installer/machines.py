"""Somewhere to run Windows programs: this machine, or Wine."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from build_scripts.environment import ROOT
from build_scripts.installer import tools

Argument = str | Path


class Windows:
    """This machine, when it is Windows."""

    python = Path(sys.executable)

    def path(self, path: Path) -> str:
        """A path of this machine's as a Windows program would write it."""
        return str(path)

    def start(self, command: Sequence[Argument], **variables: str) -> subprocess.Popen[bytes]:
        """Start a program with some environment variables, and return its process."""
        words = [self.path(word) if isinstance(word, Path) else word for word in command]
        line, environment = self._wrapped(words, variables)
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.DEVNULL}
        return subprocess.Popen(line, env=environment, cwd=ROOT, **pipes)  # type: ignore[call-overload, no-any-return]

    def _wrapped(
        self, words: list[str], variables: Mapping[str, str]
    ) -> tuple[list[str], dict[str, str]]:
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("QT_", "RATEDESK_"))}
        return words, inherited | dict(variables)

    def run(self, *command: Argument, expect: int | None = 0, **variables: str) -> tuple[int, str]:
        """The exit code and the output. Any code but the expected one stops the build."""
        process = self.start(command, **variables)
        out, errors = (part.decode(errors="replace") for part in process.communicate(timeout=1800))
        if expect is not None and process.returncode != self.code(expect):
            sys.exit(
                f"{command} exited {process.returncode}, not "
                f"{expect}:\n{out[-3000:]}{errors[-3000:]}"
            )
        return process.returncode, out

    def code(self, exit_code: int) -> int:
        """A Windows exit code as this machine reports it."""
        return exit_code


class Wine(Windows):
    python = tools.PYTHON / "python.exe"

    def __init__(self, prefix: Path, display: str, with_python: bool) -> None:
        self.variables = {
            "PATH": f"{os.defpath}:/usr/sbin",
            "HOME": str(tools.FOLDER),
            "LANG": "C.UTF-8",
            "DISPLAY": display,
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml=",  # or Wine tries to download them
        }
        if with_python:
            self.variables["WINEPATH"] = (
                f"{self.path(tools.PYTHON)};{self.path(tools.PYTHON / 'Library/bin')}"
            )

    def path(self, path: Path) -> str:
        return "Z:" + str(path).replace("/", "\\")

    def code(self, exit_code: int) -> int:
        return exit_code % 256

    def _wrapped(
        self, words: list[str], variables: Mapping[str, str]
    ) -> tuple[list[str], dict[str, str]]:
        return self._inside("wine", *words), self.variables | dict(variables)

    def _inside(self, *command: str) -> list[str]:
        return tools.in_debian(command, ROOT, (Path("/tmp"), ROOT, tools.PYTHON, tools.PREFIXES))

    def quietly(self, *command: str) -> None:
        """Run a command with no pipes, which its children would hold open after it ends."""
        subprocess.run(
            self._inside(*command),
            env=self.variables,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            check=False,
        )


@contextmanager
def machine(name: str, with_python: bool) -> Iterator[Windows]:
    """This machine on Windows; elsewhere a Wine prefix that is new each time."""
    if sys.platform == "win32":
        yield Windows()
        return
    prefix = tools.PREFIXES / name
    shutil.rmtree(prefix, ignore_errors=True)
    prefix.mkdir(parents=True)
    screen = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp"]
    with subprocess.Popen(
        screen, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as xvfb:
        display = xvfb.stdout.readline().strip() if xvfb.stdout else "0"
        wine = Wine(prefix, f":{display}", with_python)
        try:
            wine.quietly("sh", "-c", "wineserver -p && wine wineboot --init")
            tools.stand_in_for_icu(prefix / "drive_c/windows/system32")
            yield wine
        finally:
            wine.quietly("wineserver", "-k")
            xvfb.terminate()
