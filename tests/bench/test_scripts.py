"""Each script at its smallest settings. No time is checked."""

import csv
import gzip
import json
import re
import shlex
import sys
from itertools import combinations

import pytest

GROUPS = [[f"{letter}&{i}" for i in range(12)] for letter in "aéz"]


def rows_in(docs, place):
    text = "".join(page.read_text() for page in docs.glob("*.md"))
    held = text.split(f"<!-- {place} -->")[1].split("<!-- end -->")[0]
    assert str(docs.parent) not in held
    lines = [line.replace("\\_", "_") for line in held.splitlines() if line.startswith("|")]
    headings, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    return [dict(zip(headings, row, strict=True)) for row in rows]


def number(cell):
    return float(cell.split()[0].replace(",", ""))


@pytest.fixture
def own_graph(tmp_path):
    """Three cliques, in files that no peer could read."""
    graph, truth = tmp_path / "friends.txt.gz", tmp_path / "truth.json"
    edges = [f"{u}\t{v}\r\n" for group in GROUPS for u, v in combinations(group, 2)]
    graph.write_bytes(gzip.compress("".join(edges).encode()))
    truth.write_text(json.dumps(GROUPS))
    return ["--no-generated", "--graph", graph, truth]


def test_paper(bench, docs):
    bench("paper.py", "--draws", 2, "--max-overlap", 1, "--facebook", "example.txt")
    (model,) = rows_in(docs, "bench/paper.py: model")
    assert (model["True"], model["Paper NMI"]) == ("53", "0.886")
    assert re.fullmatch(r"[01]\.\d{3} ± 0\.\d{3}", model["NMI"])
    assert number(model["NMI"]) > 0.886
    cliques = rows_in(docs, "bench/paper.py: cliques")
    assert number(cliques[0]["NMI"]) > number(cliques[3]["NMI"])
    assert [row["Degrees"] for row in rows_in(docs, "bench/paper.py: lfr")] == ["fixed", "skewed"]
    (ratios,) = rows_in(docs, "bench/paper.py: ratios")
    assert number(ratios["Truth"]) == pytest.approx(number(ratios["Paper truth"]), abs=0.03)
    (conductance,) = rows_in(docs, "bench/paper.py: conductance")
    assert number(conductance["Least conductance"]) > 0.4
    assert rows_in(docs, "bench/paper.py: facebook")[0]["Graph"] == "example"
    shown = re.findall(r"\]\((.*\.png)\)", (docs / "accuracy.md").read_text())
    shown.remove("accuracy-confidence.png")  # another script's
    assert sorted(shown) == sorted(plot.name for plot in docs.glob("*.png"))
    assert len(shown) == 3


def test_runs(bench, docs, own_graph):
    flags = ["--edges", 5000, "--threads", 1, 2, "--presets", "fast", "--repeats", 1]
    bench("runs.py", *flags, *own_graph[1:])
    rows = rows_in(docs, "bench/runs.py: runs")
    settings = [("parallel", "1"), ("parallel", "2"), ("reference", "1")]
    assert [(row["Engine"], row["Threads"]) for row in rows] == settings * 4
    assert number(rows[0]["Edges"]) == pytest.approx(5000, rel=0.2)
    assert [bool(row["Speed-up"]) for row in rows[:3]] == [False, True, False]
    assert [bool(row["Over reference"]) for row in rows[:3]] == [True, True, False]
    assert (rows[6]["Graph"], rows[6]["NMI"]) == ("R-MAT, scale 8", "")
    assert (rows[9]["Graph"], rows[9]["Edges"], rows[9]["NMI"]) == ("friends", "198", "1.000")
    totals = [row for row in rows_in(docs, "bench/runs.py: projection") if row["Phase"] == "total"]
    assert len(totals) == 4
    for row in totals:
        assert number(row["Loops"]) > 0
        assert all(0 < number(row[f"{cores} cores"]) <= cores for cores in (8, 32, 64))


def test_scaling(bench, docs, tmp_path):
    out = tmp_path / "new folder"
    printed = bench("scaling.py", "--edges", 5000, "--threads", 2, 3, "--repeats", 2, "--out", out)
    rows = rows_in(docs, "bench/scaling.py: scaling")
    settings = [("parallel", "1"), ("parallel", "2"), ("parallel", "3"), ("reference", "1")]
    assert [(row["Engine"], row["Threads"]) for row in rows] == settings
    assert [bool(row["Projected"]) for row in rows] == [True, True, False, False]
    assert all("±" in row["Seconds"] for row in rows)
    assert (out / "scaling.md").read_text() in printed.stdout
    runs = list(csv.DictReader((out / "scaling.csv").read_text().splitlines()))
    assert [(run["engine"], run["threads"]) for run in runs] == sorted(settings * 2)
    assert len({run["ratio"] for run in runs[:6]}) == 1
    assert (out / "scaling.png").read_bytes().startswith(b"\x89PNG")


def test_models(bench, docs, own_graph):
    bench("models.py", "--draws", 1, "--max-overlap", 1, *own_graph[1:])
    *generated, own = rows_in(docs, "bench/models.py: models")
    assert len(generated) == 4
    assert any(row["NMI, MOSES"] != row["NMI, corrected"] for row in generated)
    assert (own["NMI, MOSES"], own["NMI, corrected"], own["Better"]) == ("1.000", "1.000", "tie")


def test_every_peer_finds_three_cliques(bench, docs, own_graph):
    bench("peers.py", "--cap", 60, "--repeats", 1, *own_graph)
    rows = rows_in(docs, "bench/peers.py: peers")
    peers = ["LFM", "ANGEL", "DEMON", "CPM", "Leiden", "Infomap", "PLM", "ParallelLeiden"]
    assert [row["Method"] for row in rows[3:]] == peers
    assert {(row["Communities"], row["NMI max"]) for row in rows} == {("3", "1.000")}


def test_programs_as_peers(bench, binary, docs, own_graph):
    def python(code):
        return shlex.join([sys.executable, "-c", code, "{graph}"])

    programs = {
        "original form": binary,
        "prints": python("print(*range(12))"),
        "stranger": python("print(999)"),
        "silent": "true {graph} {cover}",
        "crashes": python("raise SystemExit('out of luck')"),
    }
    flags = [word for program in programs.items() for word in ("--program", *program)]
    said = bench("peers.py", "--cap", 60, "--methods", *flags, *own_graph).stderr
    rows = rows_in(docs, "bench/peers.py: peers")[3:]
    assert [row["Communities"] for row in rows[:2]] == ["3", "1"]
    assert [row["Seconds"] for row in rows[2:]] == ["failed"] * 3
    for cause in ("'999', which is not a node", "wrote no cover", "out of luck"):
        assert cause in said


def test_the_cap_ends_every_kind_of_run(bench, docs, own_graph):
    flags = ["--methods", "CPM", "--program", "sleeper", "sleep 600"]
    bench("peers.py", "--cap", 1e-6, *flags, *own_graph)
    assert {row["Seconds"] for row in rows_in(docs, "bench/peers.py: peers")} == {"> 1e-06"}


def test_a_slow_reference_shows_as_capped_beside_the_other_runs(bench, binary, docs, tmp_path):
    slow = tmp_path / "slow"
    alarm = 'case "$*" in *=reference*) kill -ALRM $$;; esac'
    slow.write_text(f'#!/bin/sh\n{alarm}\nexec {shlex.quote(str(binary))} "$@"\n')
    slow.chmod(0o755)
    flags = ["--moses", slow, "--edges", 5000, "--threads", 1, "--repeats", 1]
    bench("runs.py", *flags, "--presets", "fast", "--families", "model")
    bench("scaling.py", *flags)
    for place in ("bench/runs.py: runs", "bench/scaling.py: scaling"):
        assert [row["Seconds"] == "> 600" for row in rows_in(docs, place)] == [False, True]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("models.py --graph example.txt", 1, "needs its true cover"),
        ("runs.py --no-generated", 1, "no graph to run on"),
        ("runs.py --engines reference --model groups", 1, "nothing can run"),
        ("runs.py --cap 1e-6 --edges 5000", 1, "no run ended within 1e-06 s"),
        ("scaling.py --cap 1e-6 --edges 5000", 1, "no run ended within 1e-06 s"),
        ("runs.py --graph absent.txt", 2, "no file 'absent.txt'"),
        ("runs.py --repeats 0", 2, "from 1 up"),
        ("runs.py --write ..", 1, "<!-- bench/runs.py: runs -->"),
        ("peers.py --program mine ./absent", 1, "starts with no program"),
    ],
)
def test_mistakes_are_named_before_any_work(bench, words, status, message):
    done = bench(*words.split(), status=status)
    assert message in done.stderr
    assert done.stdout == ""


def test_groups(bench, docs, tmp_path):
    """A complete graph, which each method can only part if it gets the weights."""
    folder = tmp_path / "labelled"
    folder.mkdir()
    assert "no file such as" in bench("groups.py", folder, status=1).stderr
    pairs = combinations([node for group in GROUPS for node in group], 2)
    edges = "".join(f"{u},{v},{50 if u[0] == v[0] else 1}\n" for u, v in pairs)
    for name in ("one", "two"):
        (folder / f"{name}.truth.json").write_text(json.dumps(GROUPS))
        (folder / f"{name}.csv").write_text(edges)
    (folder / "one.nodes.csv").write_text("node,age\n")
    (folder / "index.tsv").write_text("graph\tfamily\none\tboth\ntwo\tboth\n")
    bench("groups.py", folder)
    rows = rows_in(docs, "bench/groups.py: groups")
    assert [row["Family"] for row in rows] == ["both", "mean"] * 3
    scores = [rows[0][method] for method in ("groups", "Leiden", "Infomap", "MOSES")]
    assert scores == ["1.000", "1.000", "1.000", "0.000"]
    levels = rows_in(docs, "bench/groups.py: levels")
    assert [row["Best level: NMI max"] for row in levels] == ["1.000"] * 2


def test_confidence(bench, docs, own_graph):
    plot = docs / "accuracy-confidence.png"
    plot.unlink(missing_ok=True)
    bench("confidence.py", "--runs", 2, "--draws", 1, *own_graph)
    rows = rows_in(docs, "bench/confidence.py: confidence")
    assert [row["From 0.9: claims"] for row in rows] == ["3"] * 3 + ["36"] * 3
    assert {row["From 0.9: observed"] for row in rows} == {"1.000"}
    assert plot.read_bytes().startswith(b"\x89PNG")
