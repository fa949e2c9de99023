"""moses.hierarchy, a level as a cover, and the page in a notebook."""

import html
import pickle
import re
from itertools import combinations

import pytest

import moses

# Three wings, each of two cliques.
WINGS = [
    (u, v)
    for u, v in combinations(range(48), 2)
    if u // 8 == v // 8 or (u // 16 == v // 16 and (u + 3 * v) % 5 == 0)
]


@pytest.fixture(scope="module")
def found():
    return pickle.loads(pickle.dumps(moses.hierarchy(WINGS)))


def test_levels_are_results_with_parents(found):
    wings, cliques = found.levels
    assert wings.communities == [set(range(first, first + 16)) for first in (0, 16, 32)]
    assert (found.level(2), cliques.ids) == (cliques, [4, 5, 6, 7, 8, 9])
    assert found.parents == {1: None, 2: None, 3: None, 4: 1, 5: 1, 6: 2, 7: 2, 8: 3, 9: 3}
    assert "groups" in found.kinds
    assert "3 communities), 2 (" in repr(found)
    frame = found.to_pandas()
    assert frame[frame.node == 47][["id", "level", "parent"]].to_numpy().tolist() == [
        [3, 1, 0],
        [9, 2, 3],
    ]


@pytest.mark.parametrize("name", ["levels.json", "levels.csv"])
def test_files_are_the_command_lines_and_give_a_level_back(found, program, tmp_path, name):
    graph, own, theirs = tmp_path / "graph.txt", tmp_path / name, tmp_path / f"cli-{name}"
    graph.write_text("".join(f"{u} {v}\n" for u, v in WINGS))
    found.write(own)
    program("hierarchy", graph, "-q", "-o", theirs)
    assert own.read_bytes() == theirs.read_bytes()
    for cover in found, own:
        assert moses.score(WINGS, cover, "groups", level=2).ids == found.level(2).ids
        assert moses.compare(cover, found.level(1), level=1).f1 == 1
        with pytest.raises(ValueError, match=r"3 communities\), 2 \("):
            moses.score(WINGS, cover)


@pytest.mark.filterwarnings("error")
def test_a_tracker_goes_on_from_a_level(found):
    assert moses.Tracker(WINGS, cover=found, level=1).update().ids == [1, 2, 3]


def test_weights_shape_the_levels_unless_they_are_ignored():
    heavy = [(u, v, 9 if u % 2 == v % 2 else 1) for u, v in combinations(range(16), 2)]
    assert moses.hierarchy(heavy).levels[0].communities[0] == set(range(0, 16, 2))
    ignoring = moses.hierarchy(heavy, weight=None, progress=True)
    assert (ignoring.levels, len(ignoring.to_pandas())) == ([], 0)
    assert "no level" in ignoring.notes[0]


def test_bounds_hold_in_a_search_and_a_tracker():
    bounds = {"min_members": 4, "max_members": 5}
    tracker = moses.Tracker(WINGS, **bounds)
    for result in moses.detect(WINGS, **bounds), tracker.update(combinations(range(50, 62), 2)):
        assert set(map(len, result.communities)) <= {4, 5}
        assert not result.unassigned


def test_a_notebook_gets_the_page_in_a_sandbox(found, tmp_path):
    for shown in found, found.level(1):
        shown.write_report(tmp_path / "page.html", max_bytes=1_000_000)
        frame = re.fullmatch(
            r'<pre>[^<]*</pre><iframe ([^<]*) srcdoc="([^"<]*)"></iframe>', shown._repr_html_()
        )
        assert "allow-same-origin" not in frame[1]
        assert html.unescape(frame[2]) == (tmp_path / "page.html").read_text(encoding="utf-8")
