"""Signing a program, with the command in RATEDESK_SIGN_COMMAND or the key in RATEDESK_CERTIFICATE.

NSIS runs this file as a script to sign the uninstaller.
"""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path


def is_configured() -> bool:
    return bool(os.environ.get("RATEDESK_SIGN_COMMAND") or os.environ.get("RATEDESK_CERTIFICATE"))


def _signtool() -> str:
    kits = Path(os.environ.get("PROGRAMFILES(X86)", "")) / "Windows Kits/10/bin"
    return shutil.which("signtool") or str(max(kits.glob("*/x64/signtool.exe"), default="signtool"))


def sign(program: Path) -> None:
    if command := os.environ.get("RATEDESK_SIGN_COMMAND"):
        _sign_by_command(program, command)
    else:
        _sign_with_key(program)


def _sign_by_command(program: Path, command: str) -> None:
    """Run the user's signing command, with the program's path added to it."""
    before = program.read_bytes()
    quote = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    if subprocess.call(f"{command} {quote([str(program)])}", shell=True):
        sys.exit(f"{program.name} could not be signed.")
    if program.read_bytes() == before:
        sys.exit(f"The signing command left {program.name} as it was. It must sign it in place.")


def _sign_with_key(program: Path) -> None:
    certificate = os.environ["RATEDESK_CERTIFICATE"]
    password = os.environ.get("RATEDESK_CERTIFICATE_PASSWORD", "")
    server = os.environ.get("RATEDESK_TIMESTAMP_URL")
    signed = program.with_name(f"{program.name}.signed")
    if sys.platform == "win32":
        shutil.copy(program, signed)
        stamp = ["/tr", server, "/td", "sha256"] if server else []
        command = [_signtool(), "sign", "/fd", "sha256", "/f", certificate, "/p", password, *stamp]
    else:
        stamp = ["-ts", server] if server else []
        command = ["osslsigncode", "sign", "-h", "sha256", "-pkcs12", certificate]
        command += ["-pass", password, *stamp, "-in", str(program), "-out"]
    # Not `check=True`, whose error would print the password.
    if subprocess.call([*command, str(signed)], stdout=subprocess.DEVNULL):
        sys.exit(f"{program.name} could not be signed.")
    signed.replace(program)


if __name__ == "__main__":
    sign(Path(sys.argv[1]))
