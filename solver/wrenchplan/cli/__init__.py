"""The `wrenchplan` command."""

from wrenchplan.cli.command import main

__all__ = ["main"]
