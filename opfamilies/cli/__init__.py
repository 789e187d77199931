"""The command line. SymPy is imported only once the arguments have been read."""

import sys
from collections.abc import Sequence

from ..errors import NoRelation, OpFamiliesError
from ..processes import INTERRUPTED, supervised
from .arguments import parse_arguments
from .streams import forgiving_streams


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. The status is 0, 1 for no relation or a failed check, or 2 for bad input."""
    with forgiving_streams():
        try:
            options = parse_arguments(sys.argv[1:] if argv is None else list(argv))
            from .commands import COMMANDS

            sys.set_int_max_str_digits(0)
            status = COMMANDS[options.command](options)
            sys.stdout.flush()
            return status
        except (OpFamiliesError, OSError) as error:
            print(f"opfamilies: {error}", file=sys.stderr)
            return 1 if isinstance(error, NoRelation) else 2
        except KeyboardInterrupt:
            print("opfamilies: interrupted", file=sys.stderr)
            return INTERRUPTED


def run() -> int:
    """The installed command: `main`, in a process that Ctrl-C always ends."""
    return supervised(main)
