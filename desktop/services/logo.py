"""The desk's copy of the letterhead's logo, so that letters do not wait on the share for it."""

import hashlib
from pathlib import Path

from rates_db.base.errors import InputError
from rates_db.base.files import read_bytes, write_bytes
from rates_db.base.jobs import Job

_WAIT_SECONDS = 2


def _copy_of(home: Path, logo: str) -> Path:
    return home / f"logo-{hashlib.sha256(logo.encode()).hexdigest()[:8]}"


def keep_logo(home: Path, logo: str) -> None:
    """Bring the copy up to date. Raises InputError if the logo cannot be read just now."""
    if not logo:
        return
    job, copy = Job(lambda _: read_bytes(Path(logo))), _copy_of(home, logo)
    if not job.wait(_WAIT_SECONDS):
        raise InputError("Its folder does not answer.", logo)
    if not copy.exists() or read_bytes(copy) != job.result():
        write_bytes(copy, job.result())


def logo_to_print(home: Path, logo: str) -> str:
    """The path of the copy, which is made if need be. Empty if there is no logo."""
    if not logo:
        return ""
    if not _copy_of(home, logo).exists():
        keep_logo(home, logo)
    return str(_copy_of(home, logo))
