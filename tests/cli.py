"""The command line, run in this process."""

from click.testing import CliRunner

from fondsgraph.cli import cli


def run(*arguments, input=None):
    """The result has `exit_code`, `stdout` and `stderr`. What would be a traceback is raised."""
    return CliRunner().invoke(cli, [str(argument) for argument in arguments], input, catch_exceptions=False)
