"""What the benchmarks share."""

import gc
import re
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from contextlib import contextmanager
from pathlib import Path

import sympy as sp
from sympy.core.cache import clear_cache
from tabulate import tabulate

from opfamilies import n
from opfamilies.caches import clear_caches

RELEASE = "bfb6f7b"
ROOT = Path(__file__).parents[1]


def uncached(work, repeats=5):
    """The least time in seconds, and the result. Our caches and SymPy's are emptied each time."""
    times = []
    for _ in range(repeats):
        clear_caches()
        clear_cache()
        gc.collect()
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
        if sum(times) > 5:
            break
    return min(times), result


@contextmanager
def released():
    """A folder with the first release, in which Python imports that; None without its history."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["git", "archive", "--format=zip", f"--output={folder}/old.zip", RELEASE]
        if not shutil.which("git") or subprocess.run(command, cwd=ROOT).returncode:
            yield None
            return
        shutil.unpack_archive(f"{folder}/old.zip", folder)
        yield _compiled(folder)


@contextmanager
def present():
    """A folder with the present library, prepared as that of the release is."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "opfamilies", f"{folder}/opfamilies")
        yield _compiled(folder)


def _compiled(folder):
    """With bytecode, as after an installation; a checkout may have none."""
    subprocess.run([sys.executable, "-m", "compileall", "-q", "opfamilies"], cwd=folder, check=True)
    return folder


def table(rows, headers):
    print(tabulate(rows, headers, "github", disable_numparse=True), end="\n\n", flush=True)


def literature(name):
    """The formulas that the tests take from the handbooks."""
    path = ROOT / "tests" / "features" / "literature" / f"{name}.toml"
    return next(iter(tomllib.loads(path.read_text("utf-8")).values()))


def in_maxima(script, seconds=600):
    """What Maxima prints; nothing if it is absent or too slow."""
    if not shutil.which("maxima"):
        return ""
    command = [
        "maxima",
        "--very-quiet",
        f"--batch-string=display2d: false$ linel: 1000000$ {script}",
    ]
    try:
        return subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=seconds
        ).stdout
    except subprocess.TimeoutExpired:
        return ""


def maxima_text(term):
    """Maxima's fastest form that we know: factorials, and (-1)^k binomial(n, k) for (-n)_k/k!."""

    def rising(start, length):
        if start.could_extract_minus_sign() and (-start).is_Symbol and start.has(n):
            return (-1) ** length * binomial(-start, length) * factorial(length)
        return factorial(start + length - 1) / factorial(start - 1)

    factorial, binomial = sp.Function("factorial"), sp.Function("binomial")
    term = term.replace(sp.factorial, factorial).replace(sp.rf, rising)
    return re.sub(r"\bI\b", "%i", str(term)).replace("**", "^").replace("pi", "%pi")
