"""The command line."""

from collections.abc import Sequence
from importlib import import_module

import click

from dswind.records.text import plain
from dswind.records.version import __version__

# In the order of the help. A module is loaded, and a command built, only when it is wanted.
_MODULES = {
    "winds": "view check annual gumbel transpose rose durations compare waves report run batch",
    "stations": "stations import fetch history exclude reservoir",
    "opinions": "fit short extend convert",
    "terrain": "field zones",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return " ".join(_MODULES.values()).split()

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        for module, names in _MODULES.items():
            if cmd_name in names.split():
                found = vars(import_module(f"dswind.commands.{module}"))
                command = found.get(cmd_name) or found[f"{cmd_name}_"]
                return command if isinstance(command, click.Command) else command(cmd_name)
        return None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="DSWIND %(version)s")
def program() -> None:
    """Design winds by direction and return period. Without a command, the menus open."""


def run_command(arguments: Sequence[str]) -> int:
    try:
        # Not `program.main`, which would swallow Ctrl-C and closed pipes in its own way.
        with program.make_context("dswind", list(arguments)) as context:
            return int(program.invoke(context) or 0)
    except click.exceptions.Exit as leaving:
        return leaving.exit_code
    except click.ClickException as error:
        where = getattr(error, "ctx", None)
        hint = f"See '{where.command_path if where else 'dswind'} --help'."
        click.echo(f"Error: {plain(error.format_message())} {hint}", err=True)
        return error.exit_code
