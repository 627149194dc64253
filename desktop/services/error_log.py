"""The log of unexpected errors. It holds where in the code, and never what the data was."""

import platform
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from rates_db.base.errors import InputError
from rates_db.base.version import __version__
from rates_db.storage.database import home_folder

LARGEST_LOG = 1_000_000


def for_the_user(error: BaseException) -> InputError:
    """Any error as one that is fit to show. An unexpected one is logged first."""
    if isinstance(error, InputError):
        return error
    return InputError(
        "Something went wrong that RateDesk did not expect. What you typed is safe; try that "
        f"step again.\n\nA report with no customer details is in {record(error)}."
    )


def record(error: BaseException) -> Path:
    """Log an error and return the log's path. Its message is left out: it may name a customer."""
    path = home_folder() / "errors.log"
    lines = [f"{datetime.now():%Y-%m-%d %H:%M:%S} RateDesk {__version__} on {platform.platform()}"]
    link: BaseException | None = error
    while link and len(lines) < 500:
        lines.append(type(link).__name__)
        for frame in traceback.extract_tb(link.__traceback__):
            lines.append(
                f"  {'/'.join(Path(frame.filename).parts[-2:])}:{frame.lineno} in {frame.name}"
            )
        link = link.__cause__ or link.__context__
    with suppress(OSError):
        if path.exists() and path.stat().st_size > LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8") as log:
            log.write("\n".join(lines) + "\n\n")
    return path
