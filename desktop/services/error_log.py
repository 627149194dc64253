"""The log of unexpected errors. It holds where in the code, and never what the data was."""

import platform
import traceback
from contextlib import closing, suppress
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
    import logging.handlers  # seldom needed

    logging.raiseExceptions = False  # Or a log that cannot be written prints the error's message.
    path = home_folder() / "errors.log"
    handler = logging.handlers.RotatingFileHandler(
        path, maxBytes=LARGEST_LOG, backupCount=1, encoding="utf-8", delay=True
    )
    handler.namer = lambda _: str(path.with_suffix(".old.log"))
    with suppress(OSError), closing(handler):  # On Windows nobody can rename an open file.
        handler.handle(logging.makeLogRecord({"msg": _report(error)}))
    return path


def _report(error: BaseException) -> str:
    """The time and the release, then the type and the frames of the error and of its causes."""
    lines = [f"{datetime.now():%Y-%m-%d %H:%M:%S} RateDesk {__version__} on {platform.platform()}"]
    link: BaseException | None = error
    while link and len(lines) < 500:
        lines.append(type(link).__name__)
        for frame in traceback.extract_tb(link.__traceback__):
            file = "/".join(Path(frame.filename).parts[-2:])
            lines.append(f"  {file}:{frame.lineno} in {frame.name}")
        link = link.__cause__ or link.__context__
    return "\n".join(lines) + "\n"
