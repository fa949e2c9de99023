"""--runs, and the command that combines stored covers."""

import csv
import json
import random
from pathlib import Path

import pytest


def load(name):
    return json.loads(Path(name).read_text())


def rows_of(name):
    return list(csv.DictReader(Path(name).read_text().splitlines()))


@pytest.fixture
def graph(moses):
    """Sparse enough that the runs differ."""
    moses("generate", "model", "--nodes", 300, "--overlap", 4, "--p-in", 0.3, "-o", "graph.txt")
    return "graph.txt"


def test_every_output_has_the_confidences(moses, graph):
    flags = ("--communities", "sizes.csv", "--summary", "summary.json")
    said = moses("detect", graph, "--runs", 4, "-o", "cover.json", *flags).stderr
    cover, summary = load("cover.json"), load("summary.json")
    assert f"consensus of 4 runs, which agree at {summary['agreement']:.2f}" in said
    assert (summary["runs"], summary["min_confidence"], summary["beyond_chance"]) == (4, 0.5, True)
    assert (cover["agreement"], cover["beyond_chance"]) == (summary["agreement"], True)
    assert [float(row["confidence"]) for row in rows_of("sizes.csv")] == cover["confidences"]
    shares = [share for some in cover["member_confidences"] for share in some]
    assert min(shares) < 1 == max(shares)

    moses("detect", graph, "--runs", 4, "-o", "direct.csv")
    moses("score", graph, "cover.json", "-o", "converted.csv")
    direct = rows_of("direct.csv")
    assert list(direct[0]) == ["node", "community", "strength", "confidence"]
    assert direct == rows_of("converted.csv")


def test_one_run_is_the_plain_search(moses, graph):
    moses("detect", graph, "--runs", 1, "--min-confidence", 1, "-o", "one.json")
    moses("detect", graph, "-o", "plain.json")
    assert Path("one.json").read_bytes() == Path("plain.json").read_bytes()
    assert "runs" not in load("one.json")["params"]


def test_stored_covers_combine_in_any_layout_and_name_the_model(moses, graph):
    for seed, name in enumerate(["a.json", "b.csv", "c.txt.gz"]):
        moses("detect", graph, "--model", "groups", "--count", 9, "--seed", seed, "-o", name)
    moses("consensus", graph, "a.json", "b.csv", "c.txt.gz", "-o", "out.json")
    cover = load("out.json")
    assert (cover["params"]["model"], cover["params"]["runs"]) == ("groups", 3)
    assert len(cover["confidences"]) == 9
    assert (
        "also an input"
        in moses("consensus", graph, "a.json", "b.csv", "-o", "b.csv", status=1).stderr
    )
    assert "absent.txt" in moses("consensus", graph, "a.json", "absent.txt", status=1).stderr


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("detect", "g", "--runs", 0), "from 1 to 256"),
        (("detect", "g", "--runs", 257), "from 1 to 256"),
        (("detect", "g", "--min-confidence", 1.01), "from 0 to 1"),
        (("detect", "g", "--min-confidence=-0.1"), "from 0 to 1"),
        (("detect", "g", "--model", "groups", "--count", 2, "--min-confidence", 1), "cannot go"),
        (("consensus", "g", "g"), "from 2 to 256 covers, not 1"),
        (("update", "g", "g", "g", "--runs", 2), "no --runs"),
    ],
)
def test_usage_errors(moses, words, cause):
    Path("g").write_text("a b c\n" if words[0] == "consensus" else "a b\n")
    assert cause in moses(*words, status=2).stderr


def test_a_time_limit_says_how_many_runs_finished(moses, graph):
    said = moses("detect", graph, "--runs", 4, "--time-limit", 0, "-o", "cover.json").stderr
    assert "No run finished" in said
    assert load("cover.json")["params"]["runs"] == 0


def test_an_update_says_that_it_drops_them(moses, graph):
    moses("detect", graph, "--runs", 2, "-o", "cover.json")
    said = moses("update", graph, "cover.json", graph, "-o", "later.json").stderr
    assert "confidences of this consensus are dropped" in said
    assert not {"confidences", "agreement", "beyond_chance"} & load("later.json").keys()


def test_confidences_follow_their_members_or_are_dropped(moses):
    Path("g.txt").write_text("a b\nb c\na c\n")
    cover = {
        "communities": [["c", "a", "b"]],
        "confidences": [1],
        "member_confidences": [[0.5, 1, 0.75]],
    }
    Path("in.json").write_text(json.dumps(cover))
    moses("score", "g.txt", "in.json", "-o", "out.json")
    assert load("out.json")["member_confidences"] == [[1, 0.75, 0.5]]
    for wrong in [[0.5, 1]], [[0.5, 1, 2]], [[0.5, 1, "high"]], [[1, 1, 1], [1]]:
        Path("in.json").write_text(json.dumps({**cover, "member_confidences": wrong}))
        assert "were dropped" in moses("score", "g.txt", "in.json", "-o", "out.json").stderr
        assert "confidences" not in load("out.json")


def test_a_plain_run_warns_of_noise(moses):
    rng = random.Random(1)
    ends = [v for v in range(400) for _ in range(2 + 300 // (3 + v))]
    rng.shuffle(ends)
    Path("noise.txt").write_text(
        "".join(f"{u} {v}\n" for u, v in zip(ends[::2], ends[1::2], strict=False))
    )
    assert "may be noise" in moses("detect", "noise.txt", "-o", "cover.json").stderr
    assert load("cover.json")["beyond_chance"] is False
