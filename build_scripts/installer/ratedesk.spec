# PyInstaller's recipe: one folder, with a windowed program and a console program.
import sys
from pathlib import Path

from PyInstaller.utils.win32 import versioninfo

HERE = Path(SPECPATH)
ROOT = HERE.parent.parent
sys.path.insert(0, str(ROOT))

from build_scripts.installer import contents, notices
from desktop.text import fonts
from rates_db.base.version import __version__

analysis = Analysis(
    [str(ROOT / "desktop" / "__main__.py")],
    pathex=[str(ROOT)],
    datas=[
        *contents.resource_files(),
        *((str(font), "font_source_sans_pro/files") for font in (fonts.REGULAR, fonts.BOLD)),
    ],
    hiddenimports=contents.lazy_modules(),
    excludes=contents.EXCLUDED_MODULES,
)
binaries = [entry for entry in analysis.binaries if contents.is_shipped(entry[0])]
datas = [entry for entry in analysis.datas if contents.is_shipped(entry[0])]
code = PYZ(analysis.pure)


def program(name, description, console):
    numbers = (*map(int, __version__.split(".")), 0)
    facts = {
        "ProductName": "RateDesk",
        "FileDescription": description,
        "FileVersion": __version__,
        "ProductVersion": __version__,
        "OriginalFilename": f"{name}.exe",
    }
    strings = [versioninfo.StringStruct(*fact) for fact in facts.items()]
    version = versioninfo.VSVersionInfo(
        versioninfo.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [
            versioninfo.StringFileInfo([versioninfo.StringTable("040904B0", strings)]),
            versioninfo.VarFileInfo([versioninfo.VarStruct("Translation", [0x409, 1200])]),
        ],
    )
    return EXE(
        code,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=str(ROOT / "build" / "ratedesk.ico"),
        manifest=str(HERE / "ratedesk.manifest"),
        version=version,
        upx=False,
    )


COLLECT(
    program(contents.WINDOWED, "RateDesk", console=False),
    program(contents.CONSOLE, "RateDesk command line", console=True),
    binaries,
    datas,
    name="RateDesk",
    upx=False,
)
shipped = [source for _, source, _ in (*analysis.pure, *binaries, *datas) if source]
notices.write(Path(DISTPATH) / "RateDesk", shipped)
