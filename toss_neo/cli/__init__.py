"""The `toss` command: a thin skin on the library.

Commands import the library inside their bodies, so that `toss --help` loads neither the driver
nor pandas.
"""

import io
import os
import sys
import warnings
from functools import partial
from typing import Annotated, Any

import typer

from toss_neo.cli import batch, cypher, data, db, demo, find, groups, imports, serve, sweep
from toss_neo.cli.flags import PlainGroup
from toss_neo.cli.output import tell
from toss_neo.errors import InputError, InternalError, TossError, TossWarning

app = typer.Typer(
    name="toss",
    cls=PlainGroup,
    no_args_is_help=True,
    rich_markup_mode="markdown",
    pretty_exceptions_enable=False,  # They would print local variables, the password among them.
    context_settings={"help_option_names": ["-h", "--help"]},
)
for searching in (demo.demo, find.find, sweep.sweep, batch.batch, serve.serve):
    app.command(rich_help_panel="Search")(searching)
app.add_typer(imports.app, name="import", rich_help_panel="Data")
for reading in (data.remove, imports.export, data.info, data.tasks, data.schema):
    app.command(rich_help_panel="Data")(reading)
app.add_typer(groups.app, name="groups", rich_help_panel="Database")
app.add_typer(cypher.app, name="cypher", rich_help_panel="Database")
app.add_typer(db.app, name="db", rich_help_panel="Database")


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"toss-neo {version('toss-neo')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Find the group that does some tasks best and can still reach each other, with proof.

    Example: toss find rainfall snowfall -p 5 --hops 2 --tau 0.3
    """


def main() -> None:
    """Run the command, and turn each expected failure into a message and an exit code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.showwarning = partial(_show_warning, set())
    try:
        try:
            app(complete_var="_TOSS_COMPLETE")
        finally:
            sys.stdout.flush()
    except TossError as error:
        tell("Error", str(error))
        sys.exit(2 if isinstance(error, InputError) else 4 if type(error) is InternalError else 3)
    except (OSError, SystemExit) as error:
        # Typer and rich answer a closed pipe by exiting with 1, which here means "no group".
        closed = BrokenPipeError in (type(error), type(error.__context__))
        if not closed and isinstance(error, SystemExit):
            raise
        # Python would complain of what is left to write as it flushes on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not closed:
            tell("Error", f"The system refused to read or write: {error}")
        sys.exit(141 if closed else 2)


def _show_warning(
    shown: set[str], message: Warning | str, category: type[Warning], *_: Any
) -> None:
    # Other libraries' warnings are for programmers.
    if issubclass(category, TossWarning) and str(message) not in shown:
        shown.add(str(message))
        tell("Warning", str(message))
