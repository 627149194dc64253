"""Finding the NSIS compiler that a release may be packed with."""

import re
import shutil
import subprocess
import sys

from build_scripts.installer import tools

_OLDEST = (3, 11)
_ADVISED = (3, 12)


def check_version(printed: str) -> None:
    """Stop the build if what `makensis -VERSION` printed is too old for a release."""
    version = tuple(int(number) for number in re.findall(r"\d+", printed)[:2])
    if version < _OLDEST:
        sys.exit(
            f"A release needs NSIS 3.11 or later, and this is {printed}. An older one makes "
            "installers that let a local user gain SYSTEM (CVE-2025-43715)."
        )
    if version < _ADVISED:
        print(
            f"Warning: this is NSIS {printed}. For an installer that will be run as SYSTEM, "
            "use 3.12 or later (CVE-2026-42171).",
            flush=True,
        )


def release_compiler() -> list[str]:
    """The command that runs makensis, once its version has been checked."""
    if sys.platform == "win32":
        program = shutil.which("makensis")
        program = program or shutil.which("makensis", path=r"C:\Program Files (x86)\NSIS")
        if program is None:
            sys.exit("A release needs NSIS 3.11 or later. Install it, and run this again.")
        command = [program]
    else:
        command = tools.makensis()
    check_version(subprocess.check_output([*command, "-VERSION"], text=True).strip())
    return command
