"""generate, as a user runs it. tests/graph holds the generators to their distributions."""

import gzip
import json
import os
from collections import Counter
from itertools import combinations
from pathlib import Path

import pytest


def rows(path):
    return [tuple(map(int, line.split())) for line in Path(path).read_text().splitlines()]


def generate(moses, words):
    done = moses("generate", *words.split(), "-o", "graph.txt", "--truth", "truth.txt")
    return rows("graph.txt"), rows("truth.txt"), done.stderr


def pairs_inside(truth):
    return {pair for members in truth for pair in combinations(members, 2)}


def test_cliques_without_noise_are_exactly_their_pairs(moses):
    # Enough edges for many tasks of the writer.
    edges, truth, said = generate(moses, "cliques --nodes 6000 --size 30 --overlap 1.5 --p-out 0")
    assert [len(members) for members in truth] == [30] * 300
    assert edges == sorted(pairs_inside(truth))
    isolated = 6000 - len({v for edge in edges for v in edge})
    assert f"drew no edge ({isolated})" in said
    assert f"nodes: {6000 - isolated}, edges: {len(edges)}, communities: 300" in said


def test_the_model_gives_its_parameters_back(moses):
    words = "model -N 1000 --overlap 3 --min-size 20 --max-size 30 --p-in 0.6 --p-out 0.02"
    _, truth, _ = generate(moses, words)
    assert (len(truth[0]), len(truth[-1])) == (30, 20)
    fit = json.loads(moses("score", "graph.txt", "truth.txt", "--json").stdout)
    expected = {"nodes": 1000, "overlap": 3, "p_in": 0.6, "p_out": 0.02}
    assert {key: fit[key] for key in expected} == pytest.approx(expected, rel=0.04)


def test_lfr_follows_its_flags(moses):
    words = "lfr -N 3000 -k 12 --maxk 25 --minc 20 --maxc 80 --t1 1 --t2 2 --mu 0.3 --on 400 --om 3"
    edges, truth, _ = generate(moses, words)
    degrees = Counter(v for edge in edges for v in edge)
    assert 2 * len(edges) / 3000 == pytest.approx(12, rel=0.03)
    assert max(degrees.values()) == 25
    assert min(degrees.values()) <= 5  # 7 at the default t1
    assert 20 <= len(truth[-1]) <= len(truth[len(truth) // 2]) < 40 < len(truth[0]) <= 80
    memberships = Counter(v for members in truth for v in members)
    assert Counter(memberships.values()) == {1: 2600, 3: 400}
    assert len(set(edges) - pairs_inside(truth)) / len(edges) == pytest.approx(0.3, abs=0.01)


@pytest.mark.parametrize("family", ["model", "cliques", "lfr"])
def test_only_the_seed_changes_the_bytes(moses, family):
    def output(*flags):
        done = moses("generate", family, "--truth", "truth.txt", "--quiet", *flags)
        assert done.stderr == ""
        return done.stdout, Path("truth.txt").read_text()

    assert output("--threads", 1) == output("--threads", 7) != output("--seed", 1)


def test_rmat_follows_its_flags_and_its_seed_alone(moses):
    def output(*flags):
        return moses("generate", "rmat", "--scale", 10, *flags).stdout

    assert output("--threads", 1) == output("--threads", 7) != output("--seed", 1)
    star = output("-a", 0.5, "-b", 0.5, "-c", 0, "--edge-factor", 40).split()
    assert Counter(Counter(star).values()) == {1023: 1, 1: 1023}
    assert "--truth" in moses("generate", "rmat", "--truth", "truth.txt", status=2).stderr


def test_extensions_choose_compression_and_the_truths_format(moses):
    generate(moses, "model --nodes 300")
    moses("generate", "model", "--nodes", 300, "-o", "graph.txt.gz", "--truth", "truth.json")
    assert gzip.decompress(Path("graph.txt.gz").read_bytes()) == Path("graph.txt").read_bytes()
    communities = json.loads(Path("truth.json").read_text())["communities"]
    assert [tuple(map(int, members)) for members in communities] == rows("truth.txt")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "choose from model, cliques, lfr"),
        ("model --min-size 70", "min-size 70 is above max-size 60"),
        ("model --p-in 1.5", "--p-in must be a number from 0 to 1"),
        ("model --nodes -5", "--nodes must be a whole number"),
        ("model --nodes 4000000000 --overlap 1000", "GiB of memory"),
        ("cliques --nodes 10", "size 20 is above nodes 10"),
        ("lfr --k 50", "k 50 is above maxk 45"),
        ("lfr --maxk 200", "maxc 60"),
        ("lfr --t1 -2", "2 stands for the power -2"),
        ("lfr --overlap 2", "--overlap"),
    ],
)
def test_a_conflict_is_named_and_costs_no_file(moses, words, message):
    Path("graph.txt").write_text("kept")
    files = ["-o", "graph.txt", "--truth", "truth.txt"] if words else []
    assert message in moses("generate", *words.split(), *files, status=2).stderr
    assert os.listdir() == ["graph.txt"]
    assert Path("graph.txt").read_text() == "kept"


def test_outputs_are_checked_first_and_fail_alone(moses):
    assert "two outputs" in moses("generate", "model", "--truth", "-", status=2).stderr
    assert "absent" in moses("generate", "model", "-o", "g", "--truth", "absent/t", status=1).stderr
    assert os.listdir() == []
    failed = moses("generate", "lfr", "-o", "/dev/full", "--truth", "t", status=1)
    assert "/dev/full" in failed.stderr
    assert sum(map(len, rows("t"))) == 2000
