"""Freeze, sign, pack and smoke-test."""

import argparse
import hashlib
import io
import json
import os
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

from build_scripts.environment import ROOT
from build_scripts.installer import machines, notices, nsis, signing, tools
from build_scripts.installer.smoke_test import smoke_test
from rates_db.base.version import __version__

HERE, BUILD = Path(__file__).parent, ROOT / "build"
FROZEN, ICON = BUILD / "frozen" / "RateDesk", BUILD / "ratedesk.ico"
LARGEST_INSTALLER = 45_000_000
EARLIER_RELEASES = {"1.0.0": "df379cd", "2.0.0": "2b1772c"}
"""The commit of each release that the check upgrades from."""


def draw_icon(out: Path) -> None:
    from PIL import Image
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    image = QImage(256, 256, QImage.Format.Format_RGBA8888)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    picture = Image.frombytes("RGBA", (256, 256), bytes(image.constBits()))
    picture.save(out, sizes=[(side, side) for side in (16, 24, 32, 48, 256)])


def gather_licenses(folder: Path) -> None:
    """Copy in the license texts that the installed packages lack."""
    folder.mkdir(parents=True, exist_ok=True)
    given = Path(os.environ.get("RATEDESK_GNU_LICENSES", "/usr/share/common-licenses"))
    for name in ("LGPL-3", "GPL-3"):
        if not (given / name).exists():
            sys.exit("Set RATEDESK_GNU_LICENSES to a folder with the texts LGPL-3 and GPL-3.")
        shutil.copy(given / name, folder)
    base = tools.PYTHON  # On Windows there is no such folder.
    for record in base.glob("conda-meta/*.json"):
        package = json.loads(record.read_text())
        texts = Path(package["link"]["source"]) / "info" / "licenses"
        if texts.is_dir():
            shutil.copytree(texts, base / "licenses" / package["name"], dirs_exist_ok=True)


def install_tools() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    tools.install(project["dependencies"])


def freeze(root: Path) -> Path:
    """Freeze the project that is in a folder, and return the frozen folder."""
    build = root / "build"
    gather_licenses(build / notices.GNU_LICENSES.name)
    draw_icon(build / ICON.name)
    with machines.machine("build", with_python=True) as windows:
        folders = ("--distpath", build / "frozen", "--workpath", build / "work")
        spec = root / HERE.relative_to(ROOT) / "ratedesk.spec"
        windows.run(windows.python, "-m", "PyInstaller", "--noconfirm", "--clean", *folders, spec)
    return build / FROZEN.relative_to(BUILD)


def pack(
    compiler: list[str],
    source: Path,
    version: str,
    out: Path,
    icon: Path = ICON,
    quick: bool = False,
    script: Path = HERE / "installer.nsi",
) -> None:
    """Make an installer of a frozen folder. A quick one is neither compressed nor signed."""
    defines = {"VERSION": version, "SOURCE": source, "ICON": icon, "OUT": out}
    if quick:
        defines["QUICK"] = ""
    elif signing.is_configured():
        defines["SIGN"] = f'"{sys.executable}" "{signing.__file__}"'
    if sys.platform == "win32":
        defines["STUB"] = "x86-unicode"
    flags = (f"-D{name}={value}" for name, value in defines.items())
    subprocess.run([*compiler, "-V2", "-WX", *flags, str(script)], check=True)


def earlier_installer(compiler: list[str], version: str) -> Path:
    """The installer of an earlier release, made from its own commit and kept for the next check."""
    out, root = BUILD / f"RateDesk-{version}-setup.exe", BUILD / f"release-{version}"
    if out.exists():
        return out
    print(f"Building release {version}, to upgrade from", flush=True)
    command = ["git", "archive", "--format=zip", EARLIER_RELEASES[version]]
    zipfile.ZipFile(io.BytesIO(subprocess.check_output(command, cwd=ROOT))).extractall(root)
    script = root / HERE.relative_to(ROOT) / "installer.nsi"
    # NSIS for Windows finds no files by the script of 1.0.0 as it was released.
    script.write_bytes(script.read_bytes().replace(b"${SOURCE}/*", rb"${SOURCE}\*"))
    frozen = freeze(root)
    pack(compiler, frozen, version, out, root / "build" / ICON.name, quick=True, script=script)
    return out


def make_installer(compiler: list[str], installer: Path) -> None:
    """Pack the frozen folder, with everything signed if there is a key."""
    if signing.is_configured():
        for program in FROZEN.glob("*.exe"):
            signing.sign(program)
    print("Packing", flush=True)
    pack(compiler, FROZEN, __version__, installer)
    if signing.is_configured():
        signing.sign(installer)


def run_tests(arguments: list[str]) -> int:
    """Run the test suite with Windows' Python."""
    with machines.machine("tests", with_python=True) as windows:
        process = windows.start([windows.python, "-m", "pytest", *arguments])
        for line in process.stdout or ():
            print(line.decode(errors="replace").rstrip(), flush=True)
        return process.wait()


def main() -> None:
    parser = argparse.ArgumentParser(prog="windows.py", description=__doc__)
    parser.add_argument(
        "--no-freeze", action="store_true", help="pack the last frozen folder again"
    )
    parser.add_argument(
        "--tests", nargs=argparse.REMAINDER, help="only run the tests; what follows goes to pytest"
    )
    asked = parser.parse_args()
    installer = ROOT / "dist" / f"RateDesk-{__version__}-setup.exe"
    checksum = installer.with_name(f"{installer.name}.sha256")
    install_tools()
    if asked.tests is not None:
        sys.exit(run_tests(asked.tests))
    compiler = nsis.release_compiler()
    installer.parent.mkdir(exist_ok=True)
    checksum.unlink(missing_ok=True)
    if not asked.no_freeze:
        print("Freezing", flush=True)
        freeze(ROOT)
    make_installer(compiler, installer)
    size = installer.stat().st_size
    if size > LARGEST_INSTALLER:
        sys.exit(f"The installer is {size / 1e6:.1f} MB, over {LARGEST_INSTALLER / 1e6:.0f} MB.")
    earlier = {version: earlier_installer(compiler, version) for version in EARLIER_RELEASES}
    with machines.machine("clean", with_python=False) as windows:
        smoke_test(windows, installer, earlier, BUILD / "smoke test")
    checksum.write_text(f"{hashlib.sha256(installer.read_bytes()).hexdigest()}  {installer.name}\n")
    signed = "signed" if signing.is_configured() else "not signed"
    print(f"{installer.relative_to(ROOT)} passed: {size / 1e6:.1f} MB, {signed}.")


if __name__ == "__main__":
    main()
