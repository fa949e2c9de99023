"""The groups model, weights and --assign-all on the command line."""

import csv
import json
import random
from itertools import chain, combinations
from pathlib import Path

import pytest

GROUPS = [[f"{letter}{i}" for i in range(10)] for letter in "abcd"]
ROWS = [(u, v, 9 if u[0] == v[0] else 1) for u, v in combinations(chain(*GROUPS), 2)]


def write(name, rows):
    Path(name).write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
    return name


def cover_of(done):
    return sorted(line.split() for line in done.stdout.splitlines())


def load(name):
    return json.loads(Path(name).read_text())


@pytest.fixture
def graph(moses):
    """Complete, so its groups show only in the weights."""
    return write("graph.txt", ROWS)


@pytest.fixture
def groups(moses):
    return lambda *words, **options: moses("detect", "--model", "groups", *words, **options)


def test_weights_decide_unless_ignored(groups, graph):
    assert cover_of(groups(graph, "--summary", "s.json", "--verify")) == GROUPS
    summary = load("s.json")
    assert (summary["beyond_chance"], summary["edge_weights"]) == (True, "used")
    assert cover_of(groups(graph, "--no-weights", "--summary", "s.json")) != GROUPS
    assert (load("s.json")["beyond_chance"], load("s.json")["edge_weights"]) == (False, "none")


def test_bytes_repeat_for_any_unit_order_and_threads(groups, graph):
    rows = [(v, u, weight / 1000) for u, v, weight in ROWS]
    random.Random(1).shuffle(rows)
    first = groups(graph, "--output-format", "json", "--threads", 1)
    assert groups(write("other.txt", rows), "--output-format", "json").stdout == first.stdout


def test_count_is_met_or_explained(groups, graph):
    assert [len(cover_of(groups(graph, "--count", count))) for count in (2, 9)] == [2, 9]
    assert "cannot find 21 communities" in groups(graph, "--count", 21, status=1).stderr


@pytest.mark.parametrize("flags", [("--count", 3), ("--resolution", 2)])
def test_its_flags_name_the_model(moses, graph, flags):
    assert f"{flags[0]} needs --model groups" in moses("detect", graph, *flags, status=2).stderr


def test_bad_weight_stops_only_the_model_that_needs_it(moses, groups):
    graph = write("bad.txt", [*ROWS[:5], ("x", "y", -1), *ROWS[5:]])
    assert "bad.txt, line 6: the weight -1 is negative" in groups(graph, status=1).stderr
    groups(graph, "--no-weights")
    moses("detect", graph)


def test_noise_gets_a_note(groups):
    rng = random.Random(1)
    noise = write("noise.txt", [rng.sample(range(300), 2) for _ in range(450)])
    assert "may be noise" in groups(noise).stderr


def test_default_run_suggests_it_for_weights(moses, graph):
    assert "only --model groups uses" in moses("detect", graph).stderr
    assert "only --model groups" not in moses("detect", graph, "--no-weights").stderr


@pytest.mark.parametrize(("pairs", "is_suggested"), [(10, False), (11, True)])
def test_default_run_suggests_it_if_over_a_third_is_unassigned(moses, pairs, is_suggested):
    edges = [pair for group in GROUPS for pair in combinations(group, 2)]
    graph = write("g.txt", edges + [(f"x{i}", f"y{i}") for i in range(pairs)])
    assert ("--model groups" in moses("detect", graph).stderr) == is_suggested
    moses("detect", graph, "--assign-all", "-o", "all.csv")
    with Path("all.csv").open() as file:
        assert all(row["community"] for row in csv.DictReader(file))


def test_one_piece_of_advice(moses):
    star = [("hub", f"leaf{i}") for i in range(60)]
    graph = write("g.txt", [*combinations(GROUPS[0], 2), *star])
    said = moses("detect", graph, "--summary", "summary.json").stderr
    assert load("summary.json")["degree_dispersion"] > 2
    assert ("--model groups" in said, "degree-corrected" in said) == (True, False)


def test_weighting_is_recorded_and_inherited(moses, groups, graph):
    objectives = set()
    for weighting, flags in ("damped", ()), ("raw", ("--weighting", "raw")):
        groups(graph, *flags, "-o", "cover.json")
        moses("update", graph, "cover.json", graph, "-o", "later.json")
        assert load("later.json")["params"]["weighting"] == weighting
        objectives.add(load("later.json")["objective"])
    assert len(objectives) == 2


def test_a_cover_of_the_earlier_objective_is_scored_anew(moses, graph):
    stored = Path(__file__).with_name("samples") / "groups-1.json"
    for words in ("score", graph, stored, "--model", "groups"), ("update", graph, stored, graph):
        assert "scored anew" in moses(*words, "-o", "cover.json").stderr
        cover, earlier = load("cover.json"), load(stored)
        assert (cover["communities"], cover["ids"]) == (earlier["communities"], earlier["ids"])
        assert cover["objective"] != earlier["objective"]
    assert "scored anew" not in moses("update", graph, "cover.json", graph).stderr


def test_negative_and_zero_weights_get_advice(moses):
    graph = write(
        "g.txt", [*ROWS, ("x", "y", -1), ("x", "z", "-2.5"), ("x", "x", -1), ("y", "z", 0)]
    )
    said = moses("detect", graph).stderr
    assert "negative weight (2) count as ties like any other; --min-weight 0 drops them" in said
    assert "--min-weight 0 keeps it" in said
    assert "--min-weight 0" not in moses("detect", graph, "--min-weight", 0).stderr


def test_score_agrees_with_detect(moses, groups, graph):
    groups(graph, "--resolution", 2, "-o", "cover.json")
    flags = ("--model", "groups", "--resolution", 2, "--json")
    scored = json.loads(moses("score", graph, "cover.json", *flags).stdout)
    assert scored["objective"] == pytest.approx(load("cover.json")["objective"], abs=1e-3)
    assert load("cover.json")["params"]["resolution"] == 2


@pytest.mark.parametrize("name", ["out.graphml", "out.gexf"])
def test_weights_travel_through_xml(groups, name):
    graph = write("fine.txt", [(u, v, weight / 7) for u, v, weight in ROWS])
    groups(graph, "-o", name)
    assert repr(9 / 7) in Path(name).read_text()
    as_table = ("--output-format", "tsv")
    assert groups(name, *as_table).stdout == groups(graph, *as_table).stdout
