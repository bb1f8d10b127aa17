"""The command line."""

from collections.abc import Sequence

import click

from dswind.commands import opinions, stations, terrain, winds
from dswind.records.text import plain
from dswind.records.version import __version__


class _InOrder(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_InOrder,
    commands=[*winds.COMMANDS, *stations.COMMANDS, *opinions.COMMANDS, *terrain.COMMANDS],
    context_settings={"help_option_names": ["-h", "--help"]},
)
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
