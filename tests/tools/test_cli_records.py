"""What a cover records, and its ids, from one command to the next."""

import json
from itertools import combinations
from pathlib import Path

import pytest

CLIQUES = [range(8 * q, 8 * q + 8) for q in range(6)]
EDGES = [edge for clique in CLIQUES for edge in combinations(clique, 2)] + [
    (8 * q, 8 * q + 9) for q in range(5)
]
GROUPS = ("--model", "groups")


@pytest.fixture
def stored(moses):
    """The JSON cover that a command writes, with its standard error under `said`."""
    Path("plain.txt").write_text("".join(f"{u} {v}\n" for u, v in EDGES))
    Path("heavy.txt").write_text(
        "source target weight\n" + "".join(f"{u} {v} {1 + u % 3}\n" for u, v in EDGES)
    )

    def run(out, *words):
        said = moses(*words, "-o", out).stderr
        return {**json.loads(Path(out).read_text()), "said": said}

    return run


@pytest.mark.parametrize("words", [("score", "plain.txt"), ("detect", "plain.txt", "--init")])
def test_ids_last(stored, words):
    rows = "".join(f"{v},{106 - q}\n" for q, clique in enumerate(CLIQUES) for v in clique)
    Path("table.csv").write_text("node,community\n" + rows)
    first = stored("first.json", *words, "table.csv")
    for cover in first, stored("second.json", *words, "first.json"):
        assert {
            i: int(members[0])
            for i, members in zip(cover["ids"], cover["communities"], strict=True)
        } == {106 - q: 8 * q for q in range(6)}
        assert cover["next_id"] == 107


def test_ids_that_do_not_fit_are_noted(stored):
    Path("odd.json").write_text(json.dumps({"communities": [[0, 1], [2, 3]], "ids": [4, 4]}))
    cover = stored("out.json", "score", "plain.txt", "odd.json")
    assert cover["ids"] == [1, 2]
    assert "numbered anew" in cover["said"]


def test_score_keeps_what_shaped_the_cover(stored):
    stored("first.json", "detect", "plain.txt", *GROUPS, "--count", 3, "--assign-all")
    scored = stored("second.json", "score", "plain.txt", "first.json", *GROUPS)
    assert (scored["params"]["count"], scored["params"]["assign"], scored["said"]) == (3, "all", "")


@pytest.mark.parametrize("words", [("score", "heavy.txt"), ("detect", "heavy.txt", "--init")])
def test_what_a_run_leaves_unused_is_noted(stored, words):
    stored("first.json", "detect", "heavy.txt", *GROUPS, "--resolution", 2, "--no-weights")
    cover = stored("second.json", *words, "first.json")
    assert cover["params"]["model"] == "moses"
    assert "first.json records another model; --model groups would use it." in cover["said"]
    said = stored("second.json", *words, "first.json", *GROUPS)["said"]
    assert "--resolution 2 would" in said
    assert "--no-weights would" in said
    for chosen in ("--model", "moses"), (*GROUPS, "--resolution", 1, "--no-weights"):
        assert "records" not in stored("second.json", *words, "first.json", *chosen)["said"]


@pytest.mark.parametrize(
    ("graph", "flags", "is_old", "then"),
    [
        ("plain.txt", (), False, "used"),
        ("plain.txt", (), True, "used"),
        ("plain.txt", ("--no-weights",), False, "none"),
        ("heavy.txt", ("--no-weights",), False, "none"),
        ("heavy.txt", ("--no-weights",), True, "none"),
    ],
)
def test_only_weights_that_were_refused_stay_unused(stored, graph, flags, is_old, then):
    first = stored("first.json", "detect", graph, *GROUPS, *flags)
    assert first["params"]["edge_weights"] == "none"
    if is_old:  # as the first releases wrote it
        del first["params"]["weights"]
        Path("first.json").write_text(json.dumps(first))
    assert (
        stored("second.json", "update", graph, "first.json", "heavy.txt")["params"]["edge_weights"]
        == then
    )
