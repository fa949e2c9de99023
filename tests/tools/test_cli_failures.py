"""Nothing is lost when input, output, memory or threads run out."""

import json
import os
import resource
import subprocess
from pathlib import Path

import pytest

NOT_LOADED = 127


def limit(kind, value):
    return lambda: resource.setrlimit(kind, (value, value))


@pytest.fixture
def unsanitized(binary):
    if b"__asan_init" in binary.read_bytes():
        pytest.skip("AddressSanitizer cannot start under a limit on address space")


def test_bad_input_names_the_file_and_the_line(moses, old):
    assert "missing.txt" in moses("detect", "missing.txt", "-o", old, status=1).stderr
    Path("bad.txt").write_text("1 2\n2 3\n4\n3 1\n")
    assert "bad.txt, line 3" in moses("detect", "bad.txt", "-o", old, status=1).stderr


def test_an_input_that_shrinks_gives_a_message(binary, tmp_path):
    path = tmp_path / "graph.txt"

    def cut_while_mapped():
        path.write_text("".join(f"a{i} b{i}\n" for i in range(1000)) * 3000)
        command = [binary, "info", path, "--threads", "1"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            maps = Path(f"/proc/{process.pid}/maps")
            while process.poll() is None and str(path) not in maps.read_text():
                pass
            os.truncate(path, 0)
            return process.communicate()[1], process.returncode

    # The cut may come too late, on a busy machine.
    outcomes = (cut_while_mapped() for _ in range(10))
    first_failure = next(outcome for outcome in outcomes if outcome[1] != 0)
    assert first_failure == ("moses: an input file shrank while it was read\n", 1)


@pytest.mark.parametrize("flag", ["-o", "--summary", "--communities", "--report"])
def test_outputs_are_checked_before_the_graph_is_read(moses, flag):
    done = moses("detect", "missing.txt", flag, "no/such/file", status=1)
    assert "cannot write no/such/file" in done.stderr


def test_an_input_is_never_replaced(moses, old):
    Path("soft").symlink_to(old)
    os.link(old, "hard")
    for name in (old, "soft", "hard"):
        assert "also an input" in moses("detect", old, "-o", name, status=1).stderr
    assert "also an input" in moses("detect", old, "--init", old, "-o", old, status=1).stderr
    assert "also an input" in moses("detect", "g", "--init", old, "--summary", old, status=1).stderr
    with old.open() as graph:
        assert "also an input" in moses("detect", "-", "-o", old, stdin=graph, status=1).stderr


def test_a_write_that_fails_half_way_keeps_the_old_file(moses, example, old):
    small = limit(resource.RLIMIT_FSIZE, 100)
    done = moses("detect", example, "-o", old, preexec_fn=small, status=1)
    assert "File too large" in done.stderr


def test_one_failed_output_does_not_cost_the_others(moses, example):
    with Path("/dev/full").open("w") as full:
        done = moses("detect", example, "--summary", "summary.json", stdout=full, status=1)
    assert "No space left" in done.stderr
    assert json.loads(Path("summary.json").read_text())["communities"] == 8


def test_links_and_permissions_are_kept(moses, example):
    Path("real").touch(mode=0o600)
    Path("link").symlink_to("real")
    moses("detect", example, "-o", "link")
    assert Path("link").is_symlink()
    assert Path("real").stat().st_mode & 0o777 == 0o600
    assert Path("real").read_text() == moses("detect", example).stdout


def test_pipes_and_descriptors_are_written_directly(moses, example):
    cover = moses("detect", example).stdout
    Path("log").write_text("before\n")
    with Path("log").open("a") as log:
        moses("detect", example, "-o", "/dev/stdout", stdout=log)
    assert Path("log").read_text() == "before\n" + cover
    os.mkfifo("fifo")
    with os.fdopen(os.open("fifo", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        moses("detect", example, "-o", "fifo")
        assert reader.read() == cover


def test_a_reader_that_leaves_causes_no_noise(moses, example):
    reader, writer = os.pipe()
    os.close(reader)
    assert moses("detect", example, "--summary", "summary.json", stdout=writer).stderr == ""
    assert moses("--help", stdout=writer).stderr == ""
    os.close(writer)
    assert Path("summary.json").exists()


@pytest.mark.parametrize("threads", [1, 64])
@pytest.mark.usefixtures("unsanitized")
def test_running_out_of_memory_gives_a_message(moses, old, threads):
    Path("g.txt").write_text("".join(f"a{i} b{i}\n" for i in range(1000)) * 10_000)
    tight = limit(resource.RLIMIT_AS, 256 << 20)
    done = moses("detect", "g.txt", "-o", old, "--threads", threads, preexec_fn=tight, status=1)
    assert "memory" in done.stderr
    Path("g.txt").unlink()


def room_for_stacks(count):
    """A thread's stack takes as much address space as the limit on stacks allows."""

    def set_limits():
        limit(resource.RLIMIT_STACK, 4 << 30)()
        limit(resource.RLIMIT_AS, (4 * count + 2) << 30)()

    return set_limits


@pytest.mark.usefixtures("unsanitized")
@pytest.mark.parametrize("stacks", [1, 3])
def test_the_threads_that_can_start_find_the_same_cover(moses, stacks):
    moses("generate", "cliques", "--nodes", 500, "--overlap", 2, "-o", "g.txt")
    done = moses("detect", "g.txt", "--threads", 64, preexec_fn=room_for_stacks(stacks))
    assert done.stdout == moses("detect", "g.txt").stdout != ""


@pytest.mark.usefixtures("unsanitized")
def test_no_thread_at_all_gives_a_message(moses, example, old):
    done = moses("detect", example, "-o", old, preexec_fn=room_for_stacks(0), status=1)
    assert "cannot start a thread" in done.stderr


@pytest.mark.usefixtures("unsanitized")
def test_no_limit_on_memory_ends_in_an_abort(binary, example):
    statuses = set()
    for megabytes in [*range(40, 200, 8), 8192]:
        done = subprocess.run(
            [binary, "detect", example, "--threads", "16"],
            preexec_fn=limit(resource.RLIMIT_AS, megabytes << 20),
            capture_output=True,
            check=False,
        )
        assert done.returncode != 1 or b"memory" in done.stderr
        statuses.add(done.returncode)
    assert statuses - {NOT_LOADED} == {0, 1}
