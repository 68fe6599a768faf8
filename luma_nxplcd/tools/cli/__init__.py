"""The ``nxplcd`` command: a file for each sub-command."""

import atexit
import gc
import logging
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from importlib import import_module

from luma.core.error import Error

from ... import __version__
from ...exits import exit_on_sigterm
from ...storage import files
from ...wording import printable
from . import flags

COMMANDS = (
    "demo",
    "text",
    "image",
    "off",
    "resync",
    "run",
    "test",
    "probe",
    "decode",
    "map",
    "panel",
)
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    is_script = words[:1] == ["run"]
    files.inputs.clear()  # those of an earlier command in this process
    try:
        parser = _make_parser(words[:1] if words and words[0] in COMMANDS else COMMANDS)
        args = flags.parse(parser, words, skip=1)
        if "run" not in args:
            parser.print_help()
            return 2
        if hasattr(sys.stdout, "reconfigure"):
            sys.stdout.reconfigure(errors="backslashreplace")
        exit_on_sigterm()
        if not is_script:
            atexit.register(gc.freeze)  # Python's last sweep would be a tenth of a short run
        with nullcontext() if is_script else _log_to_stderr():  # a script has its own
            status: int = args.run(args) or 0
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # as in: nxplcd panel show vim878 | head
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (Error, OSError) as error:
        if not isinstance(error, Error) and is_script:
            raise  # the script's own
        print(f"nxplcd: {printable(str(error))}", file=sys.stderr)
        return 1


@contextmanager
def _log_to_stderr() -> Iterator[None]:
    logger, handler = logging.getLogger("luma_nxplcd"), logging.StreamHandler()
    handler.setFormatter(logging.Formatter("nxplcd: %(message)s"))
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


def _make_parser(names: Sequence[str]) -> flags.Parser:
    """Only these commands are imported, since one from cron should start quickly."""
    parser = flags.Parser(
        prog="nxplcd",
        description="Drive NXP's segment and dot-matrix LCD chips, or an emulator of them.",
        epilog="example:\n  nxplcd text 21.5 --display pcf8576 --panel olimex_mod_lcd1x9",
    )
    parser.add_argument("--version", action="version", version=f"nxplcd {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="nxplcd")
    for name in names:
        module = import_module(f".{name}", __name__)
        command = commands.add_parser(
            name,
            help=(module.__doc__ or "").partition("\n")[0],
            description=module.__doc__,
            epilog=f"example:\n  {module.EXAMPLE}",
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser
