"""Somewhere to run Windows programs: this machine, or Wine in a Debian 13 folder.

Debian 12's own Wine 8 cannot start Qt 6.5 or later, so Wine 10 is kept in a chroot, as root.
"""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import platformdirs

from build_scripts.environment import CONSTRAINTS, ROOT

TOOLS = platformdirs.user_cache_path("ratedesk-build")
_DEBIAN, _PYTHON, _ICU = TOOLS / "debian", TOOLS / "python", TOOLS / "icu"
_PACKAGES = _PYTHON / "Lib" / "site-packages"

_HOST_PACKAGES = {
    "debootstrap": "debootstrap",
    "makensis": "nsis",
    "Xvfb": "xvfb",
    "x86_64-w64-mingw32-ld": "binutils-mingw-w64-x86-64",
    "osslsigncode": "osslsigncode",
}
_WINDOWS_ONLY = ("pefile", "pywin32-ctypes", "colorama")

_ENTER = """
root=$1; here=$2; shift 2
while [ "$1" != -- ]; do mkdir -p "$root$1" && mount --rbind "$1" "$root$1" || exit 99; shift; done
shift; exec chroot "$root" /usr/bin/env -C "$here" "$@"
"""

Argument = str | Path


def call(*command: Argument) -> None:
    subprocess.run(command, check=True)


class Windows:
    """This machine, when it is Windows."""

    python = Path(sys.executable)

    def path(self, path: Path) -> str:
        """A path of this machine's as a Windows program would write it."""
        return str(path)

    def start(self, command: Sequence[Argument], **variables: str) -> subprocess.Popen[bytes]:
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
        return exit_code


class Wine(Windows):
    python = _PYTHON / "python.exe"

    def __init__(self, prefix: Path, display: str, with_python: bool) -> None:
        self.variables = {
            "PATH": "/usr/bin:/bin",
            "HOME": str(TOOLS),
            "LANG": "C.UTF-8",
            "DISPLAY": display,
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml=",  # or Wine tries to download them
        }
        if with_python:
            self.variables["WINEPATH"] = (
                f"{self.path(_PYTHON)};{self.path(_PYTHON / 'Library/bin')}"
            )

    def path(self, path: Path) -> str:
        return "Z:" + str(path).replace("/", "\\")

    def code(self, exit_code: int) -> int:
        return exit_code % 256

    def _wrapped(
        self, words: list[str], variables: Mapping[str, str]
    ) -> tuple[list[str], dict[str, str]]:
        return self.inside("wine", *words), self.variables | dict(variables) | {
            "PATH": os.defpath + ":/usr/sbin"
        }

    def inside(self, *command: str) -> list[str]:
        shared = (
            "/proc",
            "/dev",
            "/tmp",
            str(ROOT),
            *(str(TOOLS / n) for n in ("python", "prefixes")),
        )
        return [
            "unshare",
            "-m",
            "sh",
            "-c",
            _ENTER,
            "sh",
            str(_DEBIAN),
            str(ROOT),
            *shared,
            "--",
            *command,
        ]

    def quietly(self, *command: str) -> None:
        """For commands whose children outlive them, and so would hold a pipe open."""
        environment = self._wrapped([], {})[1]
        subprocess.run(
            self.inside(*command),
            env=environment,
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
    prefix = TOOLS / "prefixes" / name
    shutil.rmtree(prefix, ignore_errors=True)
    prefix.mkdir(parents=True)
    screen = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp"]
    with subprocess.Popen(
        screen, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as xvfb:
        wine = Wine(prefix, f":{xvfb.stdout.readline().strip() if xvfb.stdout else 0}", with_python)
        try:
            wine.quietly("sh", "-c", "wineserver -p && wine wineboot --init")
            _stand_in_for_icu(prefix / "drive_c/windows/system32")
            yield wine
        finally:
            wine.quietly("wineserver", "-k")
            xvfb.terminate()


def install_tools(requirements: Sequence[str]) -> None:
    """On Linux, everything that the build needs. What is there already is kept."""
    if sys.platform == "win32":
        return
    if os.geteuid() or not shutil.which("apt-get") or not shutil.which("micromamba"):
        sys.exit("On Linux the build needs root, Debian or Ubuntu, and micromamba on the PATH.")
    if missing := [package for tool, package in _HOST_PACKAGES.items() if not shutil.which(tool)]:
        call("apt-get", "update", "-qq")
        call("apt-get", "install", "-y", "-qq", *missing)
    TOOLS.mkdir(parents=True, exist_ok=True)
    if not (_DEBIAN / "usr/bin/wine").exists():
        _install_wine()
    for folder, package in ((_PYTHON, "python=3.11"), (_ICU, "icu")):
        if not (folder / "conda-meta").exists():
            call(
                "micromamba",
                "create",
                "-y",
                "-q",
                "-p",
                folder,
                "--platform",
                "win-64",
                "-c",
                "conda-forge",
                package,
            )
            shutil.rmtree(folder / "lib", ignore_errors=True)  # Windows would confuse it with Lib.
    shutil.rmtree(_PACKAGES, ignore_errors=True)
    target = ("--platform", "win_amd64", "--python-version", "3.11", "--only-binary=:all:")
    pip = (sys.executable, "-m", "pip", "install", "-q", "--no-compile", "-c", CONSTRAINTS)
    call(*pip, *target, "--target", _PACKAGES, *requirements, *_WINDOWS_ONLY, "pyinstaller")


def _install_wine() -> None:
    query = ["apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian"]
    mirror = subprocess.run(query, capture_output=True, text=True, check=True).stdout.split()[:1]
    if not (_DEBIAN / "usr/bin/apt-get").exists() or (_DEBIAN / "debootstrap").exists():
        call(
            "debootstrap",
            "--variant=minbase",
            "--include=ca-certificates",
            "trixie",
            _DEBIAN,
            *mirror,
        )
    packages = "wine wine64 fonts-dejavu-core fonts-liberation"
    script = f"apt-get update -qq && apt-get install -y -qq --no-install-recommends {packages}"
    call(
        "unshare",
        "-m",
        "sh",
        "-c",
        _ENTER,
        "sh",
        _DEBIAN,
        "/",
        "/proc",
        "/dev",
        "--",
        "sh",
        "-c",
        script,
    )


def _stand_in_for_icu(system32: Path) -> None:
    """Qt uses Windows' own icuuc.dll, which Wine lacks. This one is never shipped."""
    libraries = [
        dll
        for dll in (_ICU / "Library/bin").glob("icu*.dll")
        if re.fullmatch(r"icu(uc|dt)\d+", dll.stem)
    ]
    for library in libraries:
        shutil.copy(library, system32)
    real = next(dll.stem for dll in libraries if dll.stem.startswith("icuuc"))
    qt_core = (_PACKAGES / "PySide6" / "Qt6Core.dll").read_bytes()
    names = {name.decode() for name in re.findall(rb"(?:ucnv|UCNV)_\w+", qt_core)}
    exports = "".join(
        f"{name} = {real}.{name}_{real.removeprefix('icuuc')}\n" for name in sorted(names)
    )
    definition = system32 / "icuuc.def"
    definition.write_text(f"LIBRARY icuuc.dll\nEXPORTS\n{exports}")
    call("x86_64-w64-mingw32-ld", "--shared", "-e", "0", "-o", system32 / "icuuc.dll", definition)
