"""Work in other processes. FLINT heeds no signal, so only another process can stop it."""

import ctypes
import gc
import multiprocessing
import os
import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import wait
from typing import Any

INTERRUPTED = 130
_GRACE = 0.5  # seconds in which interrupted work may remove its drafts
_PR_SET_PDEATHSIG = 1
# A worker that holds more objects is replaced, which is quicker than collecting its garbage.
_MOST_BLOCKS = 1_100_000


@dataclass(frozen=True)
class Lost:
    """Stands for the result of a job whose worker ran out of time, or else was killed."""

    timed_out: bool


def _end_with_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _interrupt_once(*_: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    raise KeyboardInterrupt


def supervised(work: Callable[[], int]) -> int:
    """Return the status of `work`, run in a child that Ctrl-C ends even inside FLINT."""
    if not hasattr(os, "fork"):
        return work()
    child = os.fork()
    if child == 0:
        _end_with_parent()
        signal.signal(signal.SIGINT, _interrupt_once)
        return work()
    signal.signal(signal.SIGINT, _interrupt_once)
    signal.signal(signal.SIGTERM, lambda *_: os.kill(child, signal.SIGTERM))
    try:
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    except KeyboardInterrupt:
        if not _ends_when_asked(child):
            print("opfamilies: interrupted", file=sys.stderr)
        return INTERRUPTED
    if status < 0:
        print(f"opfamilies: the work was killed by signal {-status}", file=sys.stderr)
    return status if status >= 0 else 128 - status


def _ends_when_asked(child: int) -> bool:
    with suppress(ProcessLookupError, ChildProcessError):
        os.kill(child, signal.SIGINT)
        deadline = time.monotonic() + _GRACE
        while not os.waitpid(child, os.WNOHANG)[0]:
            if time.monotonic() > deadline:
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
                return False
            time.sleep(0.005)
    return True


def _serve(work: Callable[[Any], Any], pipe: Any) -> None:
    """Ctrl-C is for the parent, which ends the workers."""
    _end_with_parent()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.set_int_max_str_digits(0)
    gc.freeze()
    gc.set_threshold(1_000_000, 5, 100)
    start = sys.getallocatedblocks()
    with suppress(EOFError):
        while True:
            job = pipe.recv()
            try:
                pipe.send((work(job), None, sys.getallocatedblocks() - start > _MOST_BLOCKS))
            except Exception as error:
                pipe.send((None, error, False))


class _Worker:
    def __init__(self, work: Callable[[Any], Any]) -> None:
        self.pipe, theirs = multiprocessing.Pipe()
        self.process = multiprocessing.Process(target=_serve, args=(work, theirs), daemon=True)
        self.process.start()
        theirs.close()
        self.place, self.since = 0, 0.0
        self.is_spent = False

    def take(self, place: int, job: Any) -> None:
        self.place, self.since = place, time.monotonic()
        with suppress(OSError):  # it has been killed, which `result` will tell
            self.pipe.send(job)

    def result(self) -> Any:
        try:
            value, error, self.is_spent = self.pipe.recv()
        except (EOFError, OSError):
            return Lost(timed_out=False)
        if error is not None:
            raise error
        return value

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(
    work: Callable[[Any], Any], jobs: Sequence[Any], timeout: float | None = None
) -> Generator[tuple[int, Any], None, None]:
    """The place and the result of each job as it ends, on all cores. A result may be `Lost`.

    The standard pools wait for ever for a killed worker, or cannot end a slow one.
    """
    waiting, busy, idle = deque(enumerate(jobs)), list[_Worker](), list[_Worker]()
    try:
        while waiting or busy:
            while waiting and len(busy) < cores():
                busy.append(idle.pop() if idle else _Worker(work))
                busy[-1].take(*waiting.popleft())
            ready = wait([worker.pipe for worker in busy], None if timeout is None else 0.05)
            for worker in list(busy):
                late = timeout is not None and time.monotonic() - worker.since > timeout
                if worker.pipe in ready or late:
                    result = worker.result() if worker.pipe in ready else Lost(timed_out=True)
                    busy.remove(worker)
                    if isinstance(result, Lost) or worker.is_spent:
                        worker.end()
                    else:
                        idle.append(worker)
                    yield worker.place, result
    finally:
        for worker in busy + idle:
            worker.end()
