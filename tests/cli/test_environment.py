"""The command among signals, pipes, consoles and files."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from opfamilies.cli import main
from opfamilies.processes import Lost, in_parallel

COMMAND = [sys.executable, "-m", "opfamilies"]
ROOT = Path(__file__).parents[2]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and links")


@posix
def test_ctrl_c_ends_work_that_heeds_no_signal():
    script = (
        "import sys, flint; from opfamilies.processes import supervised\n"
        "def work():\n"
        "    print(flush=True); flint.fmpz(2**2000 + 3**500).factor(); return 0\n"
        "sys.exit(supervised(work))"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=20) == 130


def _die_at_1(job):
    if job == 1:
        os.kill(os.getpid(), signal.SIGKILL)
    return job


@posix
def test_a_killed_worker_is_noticed():
    assert dict(in_parallel(_die_at_1, [0, 1, 2])) == {0: 0, 1: Lost(timed_out=False), 2: 2}


@posix
def test_an_output_file_keeps_its_mode_and_its_link(tmp_path):
    target, link = tmp_path / "real.png", tmp_path / "link.png"
    target.write_bytes(b"old")
    target.chmod(0o600)
    link.symlink_to(target)
    assert main(["plot", "hermite", "--output", str(link)]) == 0
    assert link.is_symlink() and target.stat().st_mode & 0o777 == 0o600
    assert target.read_bytes().startswith(b"\x89PNG")


@posix
def test_stale_tables_fail_also_into_a_closed_pipe(tmp_path):
    read, write = os.pipe()
    os.close(read)
    words = ["tables", "charlier", "--check", "--format", "json", "--output", tmp_path]
    environment = os.environ | {"PYTHONUNBUFFERED": "1"}
    assert (
        subprocess.run(COMMAND + words, stdout=write, stderr=write, env=environment).returncode == 1
    )
    os.close(write)


def test_a_console_that_lacks_a_folder_s_letters(tmp_path):
    words = ["plot", "hermite", "--output", tmp_path / "多项式.svg"]
    done = subprocess.run(
        COMMAND + words, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert (done.returncode, done.stderr) == (0, b"")


def test_markdown_has_no_command_that_git_hosts_forbid():
    assert not [
        p.name for p in (ROOT / "tables").glob("*.md") if "operatorname" in p.read_text("utf-8")
    ]
