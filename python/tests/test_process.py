"""Signals, threads, forks, and what is installed."""

import ctypes
import importlib.metadata
import multiprocessing
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import eedf

COMMAND = Path(sys.executable).with_name("eedf")
# The signal comes from a Python thread, which can only run if the call has released the GIL.
INTERRUPTED = """
import os, signal, threading, numpy, eedf
signal.signal(signal.SIGINT, signal.default_int_handler)
eedf.end_to_end
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {}
except KeyboardInterrupt:
    print(eedf.constant("L", digits=5))
"""


@pytest.mark.parametrize(
    "call",
    [
        "eedf.sample(1000, 1e14)",
        "eedf.evaluate('f2', [30] * 10_000, digits=1000)",
        "eedf.end_to_end.isf(numpy.full(10_000_000, 1e-320), 0.6); eedf.end_to_end.cdf(numpy.full(10**8, 1e-9), 0.6)",
    ],
)
def test_an_endless_call_answers_ctrl_c(call):
    done = subprocess.run([sys.executable, "-c", INTERRUPTED.format(call)], capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout) == (0, "0.78130\n"), done.stderr


def parallel_work(_):
    return eedf.sample(10, 1e5, chains=2)["Re2"], eedf.constant("A", digits=20_000).value


def test_a_forked_child_can_use_threads():
    here = parallel_work(None)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(parallel_work, [None]).get(60) == [here]


# One thread prepares the shapes while the other forks, again and again.
FORKED_IN_A_CALL = """
import os, signal, threading, eedf
first = threading.Thread(target=eedf.fret, args=(0.3, 5.4))
first.start()
children = []
while not children or first.is_alive() and len(children) < 20:
    if (child := os.fork()) == 0:
        signal.alarm(30)
        eedf.fret(0.3, 5.4)
        os._exit(0)
    children.append(child)
assert all(os.waitpid(child, 0)[1] == 0 for child in children)
"""


def test_a_child_that_is_forked_during_a_call_finds_no_lock_held():
    for _ in range(5):
        subprocess.run([sys.executable, "-c", FORKED_IN_A_CALL], check=True, timeout=120)


@pytest.mark.skipif(sys.platform != "linux", reason="it asks glibc")
def test_calls_leave_no_memory_behind():
    class Usage(ctypes.Structure):
        _fields_ = [("before", ctypes.c_size_t * 7), ("in_use", ctypes.c_size_t), ("after", ctypes.c_size_t * 2)]

    usage = ctypes.CDLL(None).mallinfo2
    usage.restype = Usage

    def in_use_after(calls):
        for _ in range(calls):
            eedf.constant("D")
        time.sleep(0.2)  # for the last threads to end
        return usage().in_use

    before = in_use_after(20)
    # MPFR's cache is 3 kB a thread.
    assert in_use_after(200) - before < 200 * 500


def test_the_command_is_installed_and_keeps_its_exit_status(tmp_path):
    good = subprocess.run([COMMAND, "constants", "L"], capture_output=True, text=True, cwd=tmp_path)
    assert good.returncode == 0 and "0.78130241289648629687" in good.stdout
    assert subprocess.run([COMMAND, "constants", "no"], capture_output=True).returncode == 2


def test_the_command_saves_its_run_when_told_to_stop(tmp_path):
    arguments = ["sample", "--steps", "100", "--attempts", "1e13", "--out", "run.json"]
    with subprocess.Popen([COMMAND, *arguments], cwd=tmp_path, stdout=subprocess.DEVNULL) as process:
        while not (tmp_path / "run.json").exists():
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.2)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130


def test_the_package_carries_the_notice_of_every_crate_in_it():
    names = {file.name for file in importlib.metadata.files("eedf")}
    assert {"LICENSE", "NOTICE.txt", "LGPL-3.0.txt", "GPL-3.0.txt", "CRATES.txt"} <= names
    tool = Path(__file__).parents[1] / "tools/notices.py"
    subprocess.run([sys.executable, tool, "--check"], check=True)
