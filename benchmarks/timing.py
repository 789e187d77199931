"""What the benchmarks share."""

import gc
import time

from sympy.core.cache import clear_cache

from opfamilies.caches import clear_caches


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


def verdict(goal, met):
    return f"{goal}: {'met' if met else 'MISSED'}"
