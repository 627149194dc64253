"""Freeze, sign, pack and smoke-test."""

import argparse
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from build_scripts.environment import ROOT
from build_scripts.installer import machines, notices, signing, tools
from build_scripts.installer.smoke_test import smoke_test
from rates_db.base.version import __version__

HERE, BUILD = Path(__file__).parent, ROOT / "build"
FROZEN, ICON = BUILD / "frozen" / "RateDesk", BUILD / "ratedesk.ico"
LARGEST_INSTALLER = 45_000_000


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


def gather_licenses() -> None:
    """The texts that the packages themselves do not carry into the environment."""
    notices.GNU_LICENSES.mkdir(parents=True, exist_ok=True)
    given = Path(os.environ.get("RATEDESK_GNU_LICENSES", "/usr/share/common-licenses"))
    for name in ("LGPL-3", "GPL-3"):
        if not (given / name).exists():
            sys.exit("Set RATEDESK_GNU_LICENSES to a folder with the texts LGPL-3 and GPL-3.")
        shutil.copy(given / name, notices.GNU_LICENSES)
    base = tools.PYTHON  # On Windows there is no such folder.
    for record in base.glob("conda-meta/*.json"):
        package = json.loads(record.read_text())
        if (texts := Path(package["link"]["source"]) / "info" / "licenses").is_dir():
            shutil.copytree(texts, base / "licenses" / package["name"], dirs_exist_ok=True)


def freeze() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    tools.install(project["dependencies"])
    gather_licenses()
    draw_icon(ICON)
    with machines.machine("build", with_python=True) as windows:
        folders = ("--distpath", FROZEN.parent, "--workpath", BUILD / "work")
        pyinstaller = ("-m", "PyInstaller", "--noconfirm", "--clean")
        windows.run(windows.python, *pyinstaller, *folders, HERE / "ratedesk.spec")


def pack(source: Path, version: str, out: Path, icon: Path = ICON, quick: bool = False) -> None:
    defines = {"VERSION": version, "SOURCE": source, "ICON": icon, "OUT": out}
    if quick:
        defines["QUICK"] = ""
    elif signing.is_configured():
        defines["SIGN"] = f'"{sys.executable}" "{signing.__file__}"'
    compiler = shutil.which("makensis")
    if sys.platform == "win32":
        compiler = compiler or shutil.which("makensis", path=r"C:\Program Files (x86)\NSIS")
        defines["STUB"] = "x86-unicode"
    if compiler is None:
        sys.exit("NSIS 3.08 or later is needed. Install it, and run this again.")
    flags = (f"-D{name}={value}" for name, value in defines.items())
    subprocess.run([compiler, "-V2", "-WX", *flags, str(HERE / "installer.nsi")], check=True)


def older_installer() -> Path:
    """This build under an earlier number, with a file that an upgrade must clear away."""
    stale, out = FROZEN / "_internal" / "stale.txt", BUILD / "older-setup.exe"
    stale.touch()
    try:
        pack(FROZEN, "0.0.1", out, quick=True)
    finally:
        stale.unlink()
    return out


def main() -> None:
    parser = argparse.ArgumentParser(prog="windows.py", description=__doc__)
    parser.add_argument(
        "--no-freeze", action="store_true", help="pack the last frozen folder again"
    )
    installer = ROOT / "dist" / f"RateDesk-{__version__}-setup.exe"
    checksum = installer.with_name(f"{installer.name}.sha256")
    refreeze = not parser.parse_args().no_freeze
    installer.parent.mkdir(exist_ok=True)
    checksum.unlink(missing_ok=True)
    if refreeze:
        print("Freezing", flush=True)
        freeze()
    if signing.is_configured():
        for program in FROZEN.glob("*.exe"):
            signing.sign(program)
    print("Packing", flush=True)
    pack(FROZEN, __version__, installer)
    if signing.is_configured():
        signing.sign(installer)
    if (size := installer.stat().st_size) > LARGEST_INSTALLER:
        sys.exit(f"The installer is {size / 1e6:.1f} MB, over {LARGEST_INSTALLER / 1e6:.0f} MB.")
    with machines.machine("clean", with_python=False) as windows:
        smoke_test(windows, installer, older_installer(), BUILD / "smoke test")
    checksum.write_text(f"{hashlib.sha256(installer.read_bytes()).hexdigest()}  {installer.name}\n")
    signed = "signed" if signing.is_configured() else "not signed"
    print(f"{installer.relative_to(ROOT)} passed: {size / 1e6:.1f} MB, {signed}.")


if __name__ == "__main__":
    main()
