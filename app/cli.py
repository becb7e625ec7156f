"""The `sidesway` command."""

import gc
import io
import sys
import warnings
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from ..solvers.errors import InputError
from .console import BAD_INPUT, complain, say, warn

# By the heading that each stands under in the help. Each is the function of that name in its own module.
COMMANDS = {
    "Start here": ("demo", "init"),
    "Set and mark a class": ("preview", "generate", "grade", "export"),
    "Look after a set": ("check", "reprint", "rename", "withdraw", "resit", "exam"),
    "Solve and practise": ("solve", "practice", "serve"),
}


class _Commands(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for heading, names in COMMANDS.items():
            with formatter.section(heading):
                formatter.write_dl([(f"{name:<8}", self.commands[name].get_short_help_str(200)) for name in names])


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        say(f"sidesway {version('sidesway')}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Give every student their own structural analysis problems, with worked solutions, and mark their answers.

    New here? Run: sidesway demo my-demo
    """


def application(wanted: str = "") -> typer.Typer:
    """With every command, or only the `wanted` one, which starts sooner."""
    app = typer.Typer(
        cls=_Commands,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    known = any(wanted in names for names in COMMANDS.values())
    for names in COMMANDS.values():
        for name in names:
            if name == wanted or not known:
                command = getattr(import_module(f".commands.{name}", __package__), name)
                if isinstance(command, typer.Typer):
                    app.add_typer(command, name=name)
                else:
                    app.command(name)(command)
    return app


def main(arguments: list[str] | None = None) -> None:
    """Run a command and exit with its status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.encoding.lower() != "utf-8":
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # a Windows pipe cannot take θ otherwise
    gc.set_threshold(50_000)  # by default, a sixth of a long run goes on searching for cycles
    warnings.showwarning = lambda message, *_, **__: warn(str(message))
    try:
        application(arguments[0] if arguments else "")(arguments, prog_name="sidesway")
    except InputError as error:
        complain(str(error))
        sys.exit(BAD_INPUT)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        complain(f"{place}{error.strerror or error}. Check the name, the free space, and that no program has it open.")
        sys.exit(BAD_INPUT)
