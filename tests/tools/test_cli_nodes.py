"""--nodes, and the tables of nodes and of pairs."""

import csv
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

DOCS = Path(__file__).resolve().parents[2] / "docs"
EDGES, STAFF = DOCS / "messages.csv", DOCS / "staff.csv"
TABLES = ("--communities", "c.csv", "--per-node", "n.csv", "--pairs", "p.csv")


def rows(path, delimiter=","):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def test_the_walk_through_prints_what_the_manual_says(binary, tmp_path):
    (tmp_path / "docs").mkdir()
    for table in EDGES, STAFF:
        shutil.copy(table, tmp_path / "docs")
    steps = re.findall(
        r"```sh\n(.*?)```\n\n```text\n(.*?)```", (DOCS / "naming.md").read_text(), re.S
    )
    assert len(steps) >= 3
    path = {"PATH": f"{binary.parent}:{os.environ['PATH']}"}
    for commands, shown in steps:
        options = {"cwd": tmp_path, "env": os.environ | path, "stderr": subprocess.STDOUT}
        printed = subprocess.check_output(["sh", "-ec", commands], text=True, **options)
        assert re.sub(r"in [\d.]+ s", "", printed) == re.sub(r"in [\d.]+ s", "", shown)
    assert (tmp_path / "report.html").stat().st_size > 100_000


@pytest.mark.parametrize("command", ["detect", "score", "consensus", "update", "hierarchy"])
def test_each_command_names_its_communities_alike_on_any_threads(moses, command):
    moses("detect", EDGES, "-o", "old.json")
    covers = {"score": ["old.json"], "consensus": ["old.json"] * 2, "update": ["old.json", EDGES]}
    words = (command, EDGES, *covers.get(command, []), "--nodes", STAFF, *TABLES, "-o", "m.csv")
    outputs = []
    for threads in 1, 3:
        moses(*words, "--threads", threads)
        outputs.append([Path(f"{name}.csv").read_bytes() for name in "cnpm"])
    assert outputs[0] == outputs[1]
    labels = {row["community"]: row["label"] for row in rows("c.csv")} | {"0": "", "": ""}
    assert "team platform (100%)" in labels.values()
    for name in "npm":
        assert all(row["label"] == labels[row["community"]] for row in rows(f"{name}.csv"))
    assert all(row["other_label"] == labels[row["other"]] for row in rows("p.csv"))
    staff = {row["id"]: row["age"] for row in rows(STAFF)}
    assert all(row["age"] == staff[row["node"]] for row in rows("n.csv") + rows("m.csv"))
    assert (
        ("level" in rows("n.csv")[0]) == ("level" in rows("p.csv")[0]) == (command == "hierarchy")
    )


def test_a_hierarchy_in_json_has_labels_and_reads_back(moses):
    moses("hierarchy", EDGES, "--nodes", STAFF, "-o", "h.json", "--communities", "c.csv")
    written = json.loads(Path("h.json").read_text())
    labels = [label for level in written["levels"] for label in level["labels"]]
    assert labels == [row["label"] for row in rows("c.csv")]
    assert written["attribute_team"]["e01"] == "sales"
    assert moses("score", EDGES, "h.json", "--level", 1, "-o", "-").stdout.count("e01") >= 1


def test_the_main_community_is_the_strongest(moses):
    moses("detect", EDGES, "-o", "m.tsv", "--per-node", "n.json")
    assert list(rows("m.tsv", "\t")[0]) == ["node", "community", "strength"]
    for node in json.loads(Path("n.json").read_text()):
        own = [row for row in rows("m.tsv", "\t") if row["node"] == node["node"]]
        assert node["memberships"] == len(own)
        assert node["community"] == int(
            max(own, key=lambda row: float(row["strength"]))["community"]
        )


def test_hostile_attributes_stay_text_and_covers_read_back(moses):
    names = ["=cmd|x", "communities", "Level", "parent", "<a b>", "weight", "attribute_weight"]
    values = ["=1+1", 'x,"y"\nz', "<b>&", "-" * 2]
    with open("odd.csv", "w", newline="") as file:
        table = ([f"e{v + 1:02}", *[values[v // 12]] * len(names)] for v in range(48))
        csv.writer(file).writerows([["node", *names], *table])
    plain = moses("detect", EDGES).stdout
    for form in "csv", "tsv", "json":
        moses("detect", EDGES, "--nodes", "odd.csv", "-o", f"m.{form}")
        assert moses("score", EDGES, f"m.{form}", "-o", "-").stdout == plain
    assert "run as formulas" in moses("detect", EDGES, "--nodes", "odd.csv", *TABLES).stderr
    for name in "cnpm":
        cells = {cell for row in rows(f"{name}.csv") for pair in row.items() for cell in pair}
        assert not any(re.match(r"[=+@]|-\D", cell) for cell in cells)
    assert rows("n.csv")[0]["'=cmd|x"] == "'=1+1"

    moses("detect", EDGES, "--nodes", "odd.csv", "--per-node", "n.json")
    expected = json.loads(Path("n.json").read_text())
    assert [expected[v]["<a b>"] for v in range(0, 48, 12)] == values
    for form in "graphml", "gexf":
        moses("detect", EDGES, "--nodes", "odd.csv", "-o", f"g.{form}")
        ids = [
            key.get("id")
            for key in ElementTree.parse(f"g.{form}").iter()
            if key.get("title") or key.get("attr.name")
        ]
        assert len(set(ids)) == len(ids) > len(names)
        assert all(re.fullmatch(r"[\w.]+", each) for each in ids)
        moses("detect", f"g.{form}", "--per-node", "again.json")
        again = json.loads(Path("again.json").read_text())  # Its labels have the new names.
        assert [row | {"label": ""} for row in again] == [row | {"label": ""} for row in expected]


def test_a_table_replaces_the_graphs_attribute_of_its_name(moses):
    moses("detect", EDGES, "--nodes", STAFF, "-o", "g.graphml")
    Path("new.csv").write_text("id,team\ne01,legal\n")
    moses("detect", "g.graphml", "--nodes", "new.csv", "--per-node", "n.csv")
    assert [(row["team"], bool(row["office"])) for row in rows("n.csv")[:2]] == [
        ("legal", True),
        ("", True),
    ]


def test_a_bad_table_stops_before_anything_is_written(moses, old):
    Path("twice.csv").write_text("id,team\ne01,a\ne01,b\n")
    assert (
        "'e01' has two rows"
        in moses("detect", EDGES, "--nodes", "twice.csv", "-o", old, status=1).stderr
    )
    assert (
        "also an input"
        in moses("detect", EDGES, "--nodes", old, "--per-node", old, status=1).stderr
    )
    assert "needs --nodes" in moses("detect", EDGES, "--node-column", "id", status=2).stderr
