"""The ``fleetrisk`` command. Alone it serves the dashboard; a subcommand runs one analysis without it."""

from __future__ import annotations

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

from core import InputError
from dashboard.analyses.framework.catalogue import COMMANDS
from dashboard.cli.code_pages import PLAIN_SIGNS

__all__ = ["main"]

FAILED, BAD_INPUT = 1, 2


def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is None:
        atexit.register(gc.freeze)  # spares a short command the last search for garbage, a tenth of a second
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=PLAIN_SIGNS)
    try:
        if arguments and arguments[0] in COMMANDS:
            from dashboard.cli.analyse import analyse

            return analyse(COMMANDS[arguments[0]], arguments[0], arguments[1:])
        options = _parser({name: entry.question for name, entry in COMMANDS.items()}).parse_args(arguments)
        if options.command:
            from dashboard.cli.backup import run_backup, run_restore

            if options.command == "backup":
                return run_backup(options.file)
            return run_restore(options.file, replace=options.replace)
        from dashboard.cli.serve import serve

        return serve(options.host, options.port, open_browser=not options.no_browser)
    except InputError as error:
        for fault in (error, *error.others):
            print(f"fleetrisk: {fault}", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        # The reader, such as `head`, has gone; keep Python from complaining as it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    except MemoryError:
        print(
            "fleetrisk: There is not enough memory. Close other programs, or split the input.",
            file=sys.stderr,
        )
        return FAILED
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        print(
            f"fleetrisk: FleetRisk itself failed ({type(error).__name__}: {error}). "
            "Look for an extreme value in the input. Set PYTHONDEVMODE=1 to see where it failed.",
            file=sys.stderr,
        )
        return FAILED


def _parser(questions: dict[str, str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fleetrisk",
        description="Serve the FleetRisk dashboard, or run one analysis in the terminal.",
        epilog="Options of a command: fleetrisk COMMAND --help",
    )
    parser.add_argument(
        "--host", default="127.0.0.1", help="address to listen on (default: this computer only)"
    )
    parser.add_argument("--port", type=int, help="port to listen on (default: 8050, or the next free one)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--version", action="version", version=f"fleetrisk {_version()}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    for name, question in questions.items():
        commands.add_parser(name, help=question)
    backup = commands.add_parser("backup", help="Write all scenarios, uploads and unsaved inputs to a file.")
    backup.add_argument("file", metavar="FILE", help="a file that does not exist yet")
    restore = commands.add_parser("restore", help="Put a backup in the database.")
    restore.add_argument("file", metavar="FILE", help="a file that backup wrote")
    restore.add_argument("--replace", action="store_true", help="replace the work that the database holds")
    return parser


def _version() -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        return version("fleetrisk")
    except PackageNotFoundError:
        return "(not installed)"
