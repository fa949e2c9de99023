"""Interrupts, and what a terminal is shown."""

import csv
import fcntl
import json
import os
import pty
import random
import signal
import subprocess
import termios
from contextlib import contextmanager, suppress
from itertools import combinations
from pathlib import Path

import pytest

CTRL_C = b"\x03"


@pytest.fixture(scope="module")
def slow_graph(tmp_path_factory):
    rng = random.Random(1)
    path = tmp_path_factory.mktemp("slow") / "graph.txt"
    with path.open("w") as file:
        for _ in range(400):
            members = rng.sample(range(3000), 30)
            file.writelines(f"{u} {v}\n" for u in members for v in members if rng.random() < 0.25)
    return path


@contextmanager
def on_terminal(*command, kind="xterm", sigint=signal.SIG_DFL):
    """Gives the process, in a terminal's foreground, and the user's end of that terminal."""
    user, terminal = pty.openpty()

    def take_terminal():
        fcntl.ioctl(terminal, termios.TIOCSCTTY, 0)
        signal.signal(signal.SIGINT, sigint)

    with subprocess.Popen(
        command,
        stdin=terminal,
        stdout=terminal,
        stderr=terminal,
        env={**os.environ, "TERM": kind},
        start_new_session=True,
        preexec_fn=take_terminal,  # noqa: PLW1509
    ) as process:
        os.close(terminal)
        try:
            yield process, user
        except BaseException:
            process.kill()
            raise
    os.close(user)


def read_to_the_end(user):
    shown = b""
    with suppress(OSError):
        while part := os.read(user, 1 << 16):
            shown += part
    return shown.decode().replace("\r\n", "\n")


def interrupt(process, user, how):
    if how == CTRL_C:
        os.write(user, CTRL_C)
    else:
        process.send_signal(how)


WAYS = [(CTRL_C, -signal.SIGINT), (signal.SIGINT, 130), (signal.SIGTERM, 130)]


@pytest.mark.parametrize(("how", "status"), WAYS)
def test_an_interrupt_keeps_the_cover_so_far(moses, binary, slow_graph, how, status):
    words = ["detect", slow_graph, "-o", "cover.txt", "--summary", "summary.json"]
    with on_terminal(binary, *words, "--preset", "strong") as (process, user):
        shown = b""
        while b"communities" not in shown.replace(b" 0 communities", b""):
            shown += os.read(user, 1 << 16)
        interrupt(process, user, how)
        interrupt(process, user, how)  # as `timeout` does
        assert "--init cover.txt resumes" in read_to_the_end(user)
    assert process.returncode == status
    summary = json.loads(Path("summary.json").read_text())
    scored = json.loads(moses("score", slow_graph, "cover.txt", "--json").stdout)
    assert summary["outcome"] == "interrupted"
    assert scored["objective"] == pytest.approx(summary["objective"])


@pytest.mark.parametrize(("how", "status"), WAYS)
def test_an_interrupt_ends_a_blocked_read(binary, old, how, status):
    os.mkfifo("fifo")
    with (
        on_terminal(binary, "detect", "fifo", "-o", old) as (process, user),
        Path("fifo").open("w"),  # returns once the program has opened it too
    ):
        interrupt(process, user, how)
        assert read_to_the_end(user).endswith("moses: interrupted\n")
    assert process.returncode == status


@pytest.mark.usefixtures("moses")
def test_an_ignored_interrupt_stays_ignored(binary):
    os.mkfifo("fifo")
    with on_terminal(binary, "info", "fifo", "--json", sigint=signal.SIG_IGN) as (process, user):
        with Path("fifo").open("w") as fifo:
            process.send_signal(signal.SIGINT)
            fifo.write("1 2\n")
        assert '"edges": 1' in read_to_the_end(user)
    assert process.returncode == 0


CONTROLS = "\x1b\x07\x08\x7f\x9b\u202e"
LABELS = [f"a{control}z" for control in CONTROLS]


@pytest.fixture
def shown(binary, moses):
    """What a command shows on a terminal, where graph.csv has a clique of those labels."""
    cliques = [[*LABELS, "b", "c"], *([f"n{q}-{i}" for i in range(8)] for q in range(5))]
    with Path("graph.csv").open("w", newline="") as file:
        edges = (edge for clique in cliques for edge in combinations(clique, 2))
        csv.writer(file).writerows([("source", "target"), *edges])
    Path("strangers.txt").write_text(f"x{CONTROLS} b\n")

    def run(*words):
        with on_terminal(binary, *words, kind="dumb") as (_, user):
            return read_to_the_end(user)

    return run


@pytest.mark.parametrize(
    "words",
    [
        "info graph.csv",
        "info graph.csv --json",
        "score graph.csv strangers.txt",
        "detect graph.csv",
        "detect graph.csv -o /dev/tty",
        *(f"detect graph.csv --output-format {form}" for form in ("tsv", "csv", "json", "gexf")),
    ],
)
def test_a_terminal_gets_control_characters_as_escapes(shown, words):
    text = shown(*words.split())
    assert not set(text) & set(CONTROLS)
    assert "\\u009b" in text or "\\xc2\\x9b" in text


def test_json_on_a_terminal_means_the_same(shown, moses):
    words = ("detect", "graph.csv", "--output-format", "json", "--quiet")
    assert json.loads(shown(*words)) == json.loads(moses(*words).stdout)


@pytest.mark.usefixtures("shown")
def test_files_and_pipes_keep_control_characters(moses):
    moses("detect", "graph.csv", "-o", "cover.txt")
    assert moses("detect", "graph.csv").stdout == Path("cover.txt").read_text()
    assert set(LABELS) <= set(Path("cover.txt").read_text().split())
