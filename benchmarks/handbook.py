"""The whole handbook from nothing: wall time, and the memory of all its processes (Linux)."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path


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


def main():
    with tempfile.TemporaryDirectory() as folder:
        start, peak = time.perf_counter(), 0
        command = [sys.executable, "-m", "opfamilies", "tables", "--output", folder]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            peak = max(peak, megabytes(process.pid))
            time.sleep(0.05)
        seconds = time.perf_counter() - start
    print(f"handbook: {seconds:.1f} s on {os.cpu_count()} cores, {peak:.0f} MB")
    return process.returncode


if __name__ == "__main__":
    sys.exit(main())
