"""The handbook from nothing, in turns with that of the first release: wall time, and the memory of
all processes (Linux). `--quick` makes one round instead of three."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

from timing import present, released, table

TABLES = """
import sys
from opfamilies.cli import main
{}
sys.exit(main(["tables", "--output", sys.argv[1]]))
"""
# The release has neither the sections that need the general prover, nor proofs on its site.
ITS_SECTIONS = """
from opfamilies.handbook import identities, site
site._proof = lambda proved: ""
for name in "derived generating_functions relations special_values linearization moments".split():
    setattr(identities.IdentityWriter, name, lambda *args: [])
"""


def megabytes(pid):
    """The resident memory of a process and its descendants. Shared pages count in each."""
    with suppress(OSError):
        own = (
            int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6
        )
        return own + sum(
            map(megabytes, Path(f"/proc/{pid}/task/{pid}/children").read_text().split())
        )
    return 0


def build(where, preamble):
    """Seconds and megabytes, with the library in the folder `where`."""
    with tempfile.TemporaryDirectory() as folder:
        start, peak = time.perf_counter(), 0
        command = [sys.executable, "-c", TABLES.format(preamble), folder]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=where)
        while process.poll() is None:
            peak = max(peak, megabytes(process.pid))
            time.sleep(0.05)
        assert process.returncode == 0
        return time.perf_counter() - start, peak


def main():
    with released() as old, present() as new:
        kinds = {"all sections": (new, ""), "the release's sections": (new, ITS_SECTIONS)}
        kinds |= {"the release": (old, "")} if old else {}
        count = 1 if "--quick" in sys.argv else 3
        rounds = [[build(*kind) for kind in kinds.values()] for _ in range(count)]
    seconds = [median(t for t, _ in runs) for runs in zip(*rounds)]
    rows = [
        [
            name,
            f"{t:.1f}",
            f"{max(size for _, size in runs):.0f}",
            f"{t / seconds[-1]:.2f}" * bool(old),
        ]
        for name, t, runs in zip(kinds, seconds, zip(*rounds))
    ]
    table(rows, [f"on {os.cpu_count()} cores", "seconds", "MB", "over the release's time"])


if __name__ == "__main__":
    main()
