"""Staff accounts, and tokens for their scripts."""

import sys

import click

from fondsgraph.commands.console import archive_folder, say, show
from repository.accounts import READER, ROLES, Accounts, new_password
from repository.settings import read_settings

_FROM_STDIN = click.option("--password-stdin", is_flag=True, help="Read the password from standard input.")


def _accounts() -> Accounts:
    read_settings(archive_folder())
    return Accounts(archive_folder())


def _password(from_stdin: bool) -> tuple[str, bool]:
    """With whether it was made up here, which it is where nobody can be asked."""
    if from_stdin:
        return sys.stdin.readline().rstrip("\r\n").removeprefix("\ufeff"), False
    if sys.stdin.isatty():
        return str(click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)), False
    return new_password(), True


@click.group()
def user() -> None:
    """Staff accounts. A reader sees closed material; an editor also changes things."""


@user.command("add")
@click.argument("name")
@click.option("--role", type=click.Choice(ROLES), default=READER, help="reader by default.")
@_FROM_STDIN
def add_user(name: str, role: str, password_stdin: bool) -> None:
    """Add an account. On a terminal it asks for the password; elsewhere it makes one up and prints it."""
    accounts = _accounts()
    password, is_made_up = _password(password_stdin)
    added = accounts.add(name, password, role)
    say(f"Added the {added.role} {added.name}" + (", with this password:" if is_made_up else "."))
    if is_made_up:
        show(password)


@user.command("list")
def list_users() -> None:
    """List the accounts."""
    for each in _accounts().users():
        show(f"{each.name}  {each.role}")


@user.command("set")
@click.argument("name")
@click.option("--role", type=click.Choice(ROLES), help="The new role.")
@click.option("--password", "renew", is_flag=True, help="Set a new password, which ends the user's sessions.")
@_FROM_STDIN
def set_user(name: str, role: str | None, renew: bool, password_stdin: bool) -> None:
    """Change an account's role or password."""
    if not (role or renew or password_stdin):
        raise click.UsageError("Give --role, --password or --password-stdin.")
    accounts = _accounts()
    password, is_made_up = _password(password_stdin) if renew or password_stdin else (None, False)
    accounts.change(name, password=password, role=role)
    say("Changed. The new password is:" if is_made_up else "Changed.")
    if password and is_made_up:
        show(password)


@user.command("remove")
@click.argument("name")
def remove_user(name: str) -> None:
    """Remove an account, with its tokens and sessions. Its events stay."""
    _accounts().remove(name)
    say("Removed.")


@click.group()
def token() -> None:
    """Tokens, with which scripts use the staff SPARQL endpoint, upload and export."""


@token.command("add")
@click.argument("name")
@click.option("--label", default="", help="What it is for.")
def add_token(name: str, label: str) -> None:
    """Print a new token with the rights of the user NAME. It is shown only this once."""
    made = _accounts().add_token(name, label)
    say(f"Token {made.id}:")
    show(made.secret)


@token.command("list")
def list_tokens() -> None:
    """List the tokens, by id."""
    for each in _accounts().tokens():
        show(f"{each.id}  {each.user}  {each.created}  {each.label}".rstrip())


@token.command("revoke")
@click.argument("token_id", metavar="ID")
def revoke_token(token_id: str) -> None:
    """Revoke a token at once."""
    _accounts().revoke(token_id)
    say("Revoked.")
