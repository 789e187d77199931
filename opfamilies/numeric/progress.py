"""A progress bar for long work."""

import sys


def progress(done: int, total: int) -> None:
    """A bar on standard error, if that is a terminal."""
    if total and sys.stderr is not None and sys.stderr.isatty():
        filled = 40 * done // total
        bar = f"\r[{'#' * filled}{'.' * (40 - filled)}] {done}/{total}"
        print(bar, end="\n" * (done == total), file=sys.stderr, flush=True)
