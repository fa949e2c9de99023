"""The typed signatures against the engine's tables, and what a cover records."""

import inspect
import pickle
import warnings
from itertools import combinations
from typing import get_args

import pytest

import moses
from moses import _core, _options

PAIRS = [edge for q in range(4) for edge in combinations(range(8 * q, 8 * q + 8), 2)]
# Where an option is not an argument of its own name.
RENAMED = {
    "no-weights": "weight",
    "input-format": "format",
    "output-format": "format",
    "max-size": "max_bytes",
    "node-column": "column",
    "node-sheet": "sheet",
}


def as_word(value):
    return "" if value is None else str(value).lower()


def test_every_option_is_an_argument_with_its_default():
    calls = (
        moses.detect,
        moses.read,
        moses.Result.write,
        moses.Result.write_report,
        moses.Graph.with_nodes,
    )
    arguments = {
        name: each.default
        for call in calls
        for name, each in inspect.signature(call).parameters.items()
    }
    for option, (*_, default, _) in _core.OPTIONS.items():
        if option != "cover-format":  # Python has the data itself, where a layout is in doubt.
            given = arguments[RENAMED.get(option, option.replace("-", "_"))]
            assert option in ("threads", "no-weights") or as_word(given) == default, option
    assert "|".join(get_args(_options.Model)) == _core.OPTIONS["model"][-1]
    assert "|".join(get_args(_options.Preset)) == _core.OPTIONS["preset"][-1]
    assert "|".join(get_args(_options.Weighting)) == _core.OPTIONS["weighting"][-1]


def test_a_tracker_takes_the_options_of_a_search():
    missing = (
        inspect.signature(moses.detect).parameters.keys()
        - inspect.signature(moses.Tracker).parameters
    )
    assert missing == {"engine", "init", "runs", "min_confidence", "executor"}


@pytest.mark.parametrize("family", ["model", "cliques", "lfr", "rmat"])
def test_generators_take_their_tables(family):
    arguments = inspect.signature(getattr(moses.generate, family)).parameters
    given = {
        name.replace("_", "-"): as_word(each.default)
        for name, each in arguments.items()
        if name != "threads"
    }
    assert given == {name: row[4] for name, row in _core.parameters_of(family).items()}


def test_a_tracker_inherits_what_its_cover_records(tmp_path):
    found = moses.detect(PAIRS, model="groups", count=4, resolution=2)
    found.write(tmp_path / "cover.json")
    heavy = [(u, v, 1 + u) for u, v in PAIRS]
    for cover in found, tmp_path / "cover.json":
        result = moses.Tracker(heavy, cover=cover).update()
        assert (result.model, result._settings["count"], result._settings["resolution"]) == (
            "groups",
            4,
            2,
        )
        assert result._settings["edge_weights"] == "used"
        assert moses.Tracker(heavy, model="moses", cover=cover).result.model == "moses"
    ignoring = moses.detect(heavy, model="groups", weight=None)
    assert moses.Tracker(heavy, cover=ignoring).update([(0, 9, 5)]).graph.edge_weights() is None


def test_scoring_and_resuming_keep_ids_and_warn_of_another_model():
    tracker = moses.Tracker(PAIRS, model="groups")
    found = tracker.update(removed_nodes=range(8))
    assert found.ids == [2, 3, 4]
    for call in moses.score, lambda graph, cover, **model: moses.detect(graph, init=cover, **model):
        with pytest.warns(UserWarning, match="records another model; --model groups"):
            assert call(found.graph, found).ids == found.ids
        with warnings.catch_warnings(action="error"):
            assert call(found.graph, found, model="moses").model == "moses"


def test_columns_and_one_nodes_communities():
    tracker = moses.Tracker(
        [(str(v), str(u)) for u, v in reversed(PAIRS)], model="degree-corrected"
    )
    result = pickle.loads(pickle.dumps(tracker.result))
    assert list(result.columns("communities")) == ["gain", "fitted_density"]
    assert result.columns("nodes")["weight"].tolist() == list(result.weights.values())
    frame = result.to_pandas()
    assert result.columns("memberships")["strength"].tolist() == frame.strength.tolist()
    for node, number, strength, known_as in frame.itertuples(index=False):
        assert (
            tracker.communities_of(int(node))
            == {result.ids[number]: strength}
            == {known_as: strength}
        )
    with pytest.raises(KeyError):
        tracker.communities_of("nobody")
    with pytest.raises(ValueError, match="'nodes'"):
        result.columns("edges")
