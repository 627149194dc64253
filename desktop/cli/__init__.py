"""The `ratedesk` command. Only the window imports Qt, and each command loads only what it needs."""

import io
import sys
from difflib import get_close_matches
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from rates_db.base.errors import InputError
from rates_db.base.version import __version__

BAD_INPUT = 2

_COMMANDS = {
    "compare": "pricing",
    "quote": "pricing",
    "usage": "pricing",
    "check": "analysis",
    "explain": "analysis",
    "summary": "analysis",
    "analyze": "analysis",
    "batch": "batch",
    "impact": "batch",
    "audit": "batch",
    "accounts": "accounts",
    "quotes": "quotes",
    "catalog": "catalog",
    "desks": "upkeep",
    "sync": "upkeep",
    "restore": "upkeep",
    "window": "window",
}
"""Each command, and the module here that defines it under its own name."""


def _is_option_or_file(word: str) -> bool:
    return word.startswith("-") or bool(Path(word).suffix) or Path(word).exists()


class _RateDesk(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module = import_module(f"{__name__}.{_COMMANDS[cmd_name]}")
        command: click.Command = getattr(module, cmd_name)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        first = args[0] if args else ""
        if first not in (*_COMMANDS, "-h", "--help", "--version"):
            near = get_close_matches(first.lower(), _COMMANDS, n=1, cutoff=0.7)
            if near and not _is_option_or_file(first):
                ctx.fail(f'There is no command or file "{first}". Did you mean "{near[0]}"?')
            args = ["window", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(str(error), err=True)
            topic = getattr(error, "topic", None)
            if topic:
                flag = "column, like 3=usage" if topic == "columns" else topic.replace("_", "-")
                click.echo(f"Give it with --{flag}.", err=True)
            ctx.exit(BAD_INPUT)


@click.group(cls=_RateDesk, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="RateDesk", message="%(prog)s %(version)s")
def ratedesk() -> None:
    """Compare natural gas tariffs for a caller, and print the estimate.

    With no command, `ratedesk [FILE] [--screenshot OUT.png]` opens the window.
    FILE is a case (.json) or a usage file.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Redirected on Windows, a stream would be in a code page that lacks many names' letters.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    ratedesk(prog_name="ratedesk", windows_expand_args=False)
