"""The package as a guest in a process: threads, signals, other processes and output."""

import multiprocessing
import os
import resource
import signal
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor

import joblib
import pytest

import moses
from moses import _core

PATIENCE = 60  # seconds; only a hang takes this long


def test_nothing_is_printed(edges, capfd):
    moses.detect(edges, threads=64)
    assert capfd.readouterr() == ("", "")


def test_searches_at_once_equal_searches_apart(edges):
    def search(seed):
        return moses.detect(edges, seed, threads=1 + seed).communities

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(search, range(4)))
    assert together == [moses.detect(edges, seed, threads=1).communities for seed in range(4)]


def test_joblib_spreads_graphs_over_processes(result):
    jobs = (joblib.delayed(moses.detect)(result.graph, threads=1) for _ in range(2))
    for found in joblib.Parallel(n_jobs=2)(jobs):
        assert found.communities == result.communities


def test_a_forked_process_can_search(result):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        found = pool.apply_async(moses.detect, (result.graph,)).get(PATIENCE)
    assert found.communities == result.communities


def test_progress_bar(edges, result, capsys):
    moses.detect(edges, progress=True)
    output, bar = capsys.readouterr()
    assert output == ""
    assert bar.startswith("\rmoses [")
    assert f"{len(result.communities)} communities" in bar.split("\r")[-1]
    assert bar.endswith("\n")


def test_progress_function_runs_on_the_callers_thread(edges, result):
    calls = []
    moses.detect(edges, progress=lambda state: calls.append((threading.get_ident(), state)))
    assert {thread for thread, _ in calls} == {threading.get_ident()}
    assert calls[-1][1].communities == len(result.communities)


def test_an_error_in_the_progress_function_passes_on(edges):
    with pytest.raises(ZeroDivisionError):
        moses.detect(edges, progress=lambda _: 1 / 0)


def test_ctrl_c_stops_the_search_which_does_not_hold_the_gil(monkeypatch):
    graph = moses.generate.model(nodes=5000, overlap=12).graph
    engine = _core.detect
    finished = Future()

    def interrupted_at_once(*arguments):
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        finished.set_result(engine(*arguments)[0][2])

    monkeypatch.setattr(_core, "detect", interrupted_at_once)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(PATIENCE)  # So this thread runs only if the engine lets go of the GIL.
    try:
        with pytest.raises(KeyboardInterrupt):
            moses.detect(graph, threads=1, preset="strong")
    finally:
        sys.setswitchinterval(interval)
        signal.signal(signal.SIGINT, handler)
    assert finished.result(PATIENCE) is False


def test_other_libraries_are_not_imported():
    script = "import moses, sys; moses.detect([(0, 1)]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "moses._core" in loaded
    assert not {"cdlib", "igraph", "networkit", "networkx", "pandas", "scipy"} & set(loaded)


def test_module_runs_the_command_line(graph_file, program):
    def run(*words):
        command = [sys.executable, "-m", "moses", *words]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    assert run("detect", graph_file).stdout == program("detect", graph_file)
    assert run("--version").stdout.split()[-1] == moses.__version__
    assert run("detect", "absent.txt").returncode == 1
    assert run("detect", "--no-such-flag").returncode == 2


FEW_THREADS = """
import moses, resource
graph = moses.generate.cliques(nodes=500, overlap=2, threads=1).graph
alone = moses.detect(graph, threads=1)
# Room for one more stack, which Python's own thread takes.
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (6 << 30), resource.RLIM_INFINITY))
print(moses.detect(graph, threads=8).communities == alone.communities)
"""


def test_a_search_goes_on_when_its_threads_cannot_start():
    def enlarge_stacks():
        resource.setrlimit(resource.RLIMIT_STACK, (4 << 30, 4 << 30))

    printed = subprocess.check_output(
        [sys.executable, "-c", FEW_THREADS],
        preexec_fn=enlarge_stacks,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
    )
    assert printed == b"True\n"


def test_a_search_needs_no_thread_of_pythons(edges, result, monkeypatch):
    def refuse(_):
        raise RuntimeError("can't create new thread at interpreter shutdown")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert moses.detect(edges).communities == result.communities
