"""detect, info and score, as a user runs them."""

import json
import math
import os
import pty
import random
import re
from collections import Counter
from itertools import combinations
from pathlib import Path

import pytest


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


def summary_of(moses, graph, *flags, **options):
    done = moses("detect", graph, "--summary", "summary.json", *flags, **options)
    return done, strict_json(Path("summary.json").read_text())


def test_the_example_has_eight_overlapping_communities(moses, example):
    done, summary = summary_of(moses, example)
    cover = [line.split() for line in done.stdout.splitlines()]
    counts = Counter(node for community in cover for node in community)
    assert len(cover) == summary["communities"] == 8
    assert counts["garlic"] == 3
    assert [len(c) for c in cover] == sorted(map(len, cover), reverse=True)
    assert summary["unassigned"] == summary["nodes"] - len(counts) == 1
    assert summary["overlap"] == pytest.approx(counts.total() / summary["nodes"])
    for word in ("8 communities", "overlap", "1 node unassigned", "p_in", "p_out"):
        assert word in done.stderr
    assert "\r" not in done.stderr


def test_the_summary_records_the_run(moses, example):
    flags = ("--seed", 2**64 - 1, "--preset", "fast", "--threads", 3, "--verify", "--quiet")
    done, summary = summary_of(moses, example, *flags)
    assert done.stderr == ""
    assert moses("--version").stdout == f"moses {summary['version']}\n"
    expected = {"format_version": 1, "seed": 2**64 - 1, "preset": "fast", "threads": 3}
    assert summary.items() >= {**expected, "outcome": "finished", "model": "moses"}.items()
    seconds = summary["seconds"]
    total, serial = seconds.pop("total"), seconds.pop("serial")
    assert {"read", "write"} < seconds.keys()
    assert 0 < serial <= total == pytest.approx(sum(seconds.values()))
    assert summary["parallelism"].keys() == {*seconds, "total"}
    for phase in summary["parallelism"].values():
        charged = phase["projected_speedup_with_loops"]
        assert list(charged) == [str(2**i) for i in range(1, 8)]
        for cores, speedup in phase["projected_speedup"].items():
            assert charged[cores] < speedup if phase["loops"] else charged[cores] == speedup
        bounds = phase["projected_seconds"]
        assert (
            phase["serial"] + phase["longest_task"] <= bounds["64"] <= bounds["32"] <= bounds["8"]
        )


@pytest.mark.parametrize("form", ["plain", "tsv", "json", "gexf"])
def test_threads_and_line_order_change_no_byte(moses, example, form):
    lines = example.read_text().splitlines(keepends=True)[1:]
    random.Random(1).shuffle(lines)
    first = moses("detect", example, "--output-format", form, "--threads", 1)
    second = moses("detect", "-", "--output-format", form, "--threads", 8, input="".join(lines))
    assert first.stdout == second.stdout != ""


@pytest.mark.parametrize(
    ("edges", "reason"),
    [
        ("", "has no edges"),
        ("a a\n", "has no edges"),
        ("a b\nb c\n", "no cover that fits better than the empty one"),
    ],
)
def test_finding_nothing_is_explained(moses, edges, reason):
    done, summary = summary_of(moses, "-", input=edges)
    assert (done.stdout, summary["communities"]) == ("", 0)
    assert reason in done.stderr
    assert None not in summary.values()


def test_skewed_degrees_bring_a_hint(moses, example):
    cliques = [f"{u} {v}\n" for v in range(400) for u in range(v // 8 * 8, v)]
    hubs = "".join(
        cliques
        + [f"hub{h} {v}\n" for h in range(3) for v in range(h, 400, 8)]
        + [f"hub0 x{v}\n" for v in range(90)]
    )
    assert "--model degree-corrected" in moses("detect", "-", input=hubs).stderr
    corrected = moses("detect", "-", "--model", "degree-corrected", input=hubs)
    assert "degree-corrected" not in corrected.stderr
    assert "--model" not in moses("detect", example).stderr


def test_a_time_limit_is_no_failure(moses, example):
    done, summary = summary_of(moses, example, "--time-limit", 0)
    assert summary["outcome"] == "time-limit"
    assert "time limit" in done.stderr


def test_a_terminal_shows_progress(moses, example):
    screen, terminal = pty.openpty()
    moses("detect", example, stderr=terminal, env={**os.environ, "TERM": "xterm"})
    os.close(terminal)
    shown = b""
    while b"p_out" not in shown:
        shown += os.read(screen, 1 << 16)
    os.close(screen)
    assert re.search(rb"\r\x1b\[K[^\r]*\d+ communities, ratio [\d.]+\r", shown)
    assert b"\r\x1b[KFound 8" in shown


@pytest.mark.parametrize("model", ["moses", "degree-corrected"])
def test_score_agrees_with_detect(moses, example, model):
    _, summary = summary_of(moses, example, "--model", model, "-o", "cover.txt")
    flags = ("--model", model, "--truth", "cover.txt")
    scored = strict_json(moses("score", example, "cover.txt", *flags, "--json").stdout)
    assert scored["objective"] == pytest.approx(summary["objective"], rel=1e-3)
    assert scored["nmi_lfk"] == scored["nmi_max"] == pytest.approx(1)
    assert re.search(r"^communities +8$", moses("score", example, "cover.txt", *flags).stdout, re.M)


def test_only_a_truth_may_name_other_nodes(moses, example):
    Path("known.txt").write_text("apple pear plum\n")
    Path("more.txt").write_text("apple pear quince\n")
    assert "'quince'" in moses("score", example, "known.txt", "--truth", "more.txt").stderr
    for words in (("score", example, "more.txt"), ("detect", example, "--init", "more.txt")):
        assert "more.txt, line 1: 1 label is not in the graph" in moses(*words, status=1).stderr


@pytest.mark.parametrize("of_cover", ["utf-8", "shift_jis", "utf-16"])
def test_a_cover_is_in_the_graphs_encoding_or_in_unicode(moses, of_cover):
    Path("g.txt").write_text("東京 大阪\n大阪 京都\n", encoding="shift_jis")
    Path("c.txt").write_text("大阪 東京\n", encoding=of_cover)
    done = moses("score", "g.txt", "c.txt", "--encoding", "Shift_JIS", "-o", "-")
    assert done.stdout == "大阪 東京\n"


def test_an_empty_cover_gets_a_note(moses, example):
    assert "standard input holds no community" in moses("score", example, "-", input="").stderr


def test_a_run_resumes_in_place(moses, example):
    moses("detect", example, "-o", "cover.csv")
    _, summary = summary_of(
        moses, example, "--init", "cover.csv", "-o", "cover.csv", "--time-limit", 0
    )
    assert (summary["communities"], summary["init"]) == (8, "cover.csv")


def test_info_shows_how_the_file_was_read(moses):
    Path("g.csv").write_text("n;from;to;weight\n1;a;b;2\n2;b;a;2\n3;b;c;0.5\n4;\x1b[2J;a;9\n")
    info = strict_json(moses("info", "g.csv", "--json", "--min-weight", 1).stdout)
    expected = {"nodes": 4, "edges": 2, "isolated": 1, "repeats": 1, "filtered": 1}
    assert info.items() >= {**expected, "delimiter": "semicolon", "columns": [2, 3, 4]}.items()
    assert strict_json(moses("info", "g.csv", "--json", "--columns", "n,to").stdout)["nodes"] == 7
    text = moses("info", "g.csv").stdout
    assert "\\x1b[2J" in text
    assert "\x1b" not in text


def test_the_authors_form(moses, example):
    moses(example, "out.csv", "--seed", 3, "--saveMOSESscores", "scores")
    assert Path("out.csv").read_text() == (
        moses("detect", example, "--seed", 3, "--communities", "sizes.json").stdout
    )
    rows = [line.split("\t") for line in Path("scores").read_text().splitlines()]
    communities = strict_json(Path("sizes.json").read_text())
    assert [(float(bits), int(size)) for bits, size in rows] == [
        (pytest.approx(c["gain"] / math.log(2)), c["size"]) for c in communities
    ]
    moses("--seed=3", example, "again")
    assert Path("again").read_text() == Path("out.csv").read_text()
    assert "missing.txt" in moses("missing.txt", "out", status=1).stderr


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("", "a command is missing"),
        ("detcet g.txt", "'detcet' is not a command"),
        ("g.txt", "'g.txt' is not a command"),
        ("g.txt detect", "g.txt"),
        ("detect", "GRAPH"),
        ("detect g.txt out.txt", "unexpected argument 'out.txt'"),
        ("detect g.txt --thread 2", "unexpected argument '--thread'"),
        ("detect g.txt --seed -1", "--seed must be a whole number"),
        ("detect g.txt --threads 99999", "--threads must be"),
        ("detect g.txt --time-limit nan", "--time-limit must be"),
        ("detect g.txt --preset best", "one of fast, default, strong"),
        ("detect g.txt --header --no-header", "excludes"),
        ("detect g.txt -o x --summary ./x", "two outputs"),
        ("detect g.txt --summary -", "two outputs"),
        ("score - -", "only once"),
    ],
)
def test_bad_usage_exits_2(moses, words, complaint):
    edges = "".join(f"{u} {v}\n" for u, v in combinations("abc", 2))
    Path("g.txt").write_text(edges)
    done = moses(*words.split(), status=2)
    assert complaint in done.stderr
    assert (done.stdout, os.listdir(), Path("g.txt").read_text()) == ("", ["g.txt"], edges)


@pytest.mark.parametrize("command", ["detect", "info", "score", "compare", "report"])
def test_the_manual_names_every_flag(moses, example, command):
    manual = (example.parent / "cli.md").read_text() + (example.parent / "report.md").read_text()
    flags = set(re.findall(r"--[\w-]+", moses(command, "--help").stdout))
    assert "--threads" in flags
    assert flags <= set(re.findall(r"--[\w-]+", manual))
