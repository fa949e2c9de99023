"""Frames and their rows mean what the same table means in a file, and guesses are told."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest

import moses

PAIRS = [
    ("ana", "bo"),
    ("bo", "cy"),
    ("cy", "ana"),
    ("cy", "di"),
    ("di", "ed"),
    ("ed", "fay"),
    ("fay", "di"),
]
NUMBER = {"ana": 1, "bo": 2, "cy": 3, "di": 4, "ed": 5, "fay": 6}
NUMBERS = [(NUMBER[u], NUMBER[v]) for u, v in PAIRS]


def edge_set(pairs):
    return set(map(frozenset, pairs))


def read(data):
    """The graph's edges, and all warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        graph = moses.Graph(data)
    assert {warning.filename for warning in caught} <= {__file__}
    assert {str(warning.message) for warning in caught} <= set(graph.notes)
    return edge_set(graph.edges().tolist()), " ".join(str(warning.message) for warning in caught)


def both_ways(frame):
    turned = frame.rename(columns={"source": "target", "target": "source"})
    return pd.concat([frame, turned], ignore_index=True)


def crosstab(frame):
    return pd.crosstab(frame.source, frame.target)


def unnamed(frame):
    return frame.rename_axis(index=None, columns=None)


def renamed(frame):
    return frame.set_axis(["lender", "borrower"], axis=1)


PLAIN = {
    "itertuples": lambda f: f.itertuples(),
    "itertuples without index": lambda f: f.itertuples(index=False),
    "itertuples of other names": lambda f: renamed(f).itertuples(),
    "itertuples of a repeating index": lambda f: renamed(f).set_axis([0] * 7).itertuples(),
    "weight first": lambda f: f.assign(weight=2).iloc[:, [2, 0, 1]].itertuples(index=False),
    "records": lambda f: f.to_records(),
    "records with weights": lambda f: f.assign(weight=2).to_records(index=False),
    "list of records": lambda f: list(f.to_records()),
    "dicts": lambda f: f.to_dict("records"),
    "index of words": lambda f: renamed(f).set_axis(list("pqrstuv")),
    "index of dates": lambda f: renamed(f).set_axis(pd.date_range("2024-01-01", periods=7)),
    "source as index": lambda f: f.set_index("source"),
    "counts by pair": lambda f: f.value_counts(),
    "counts by pair, as a frame": lambda f: f.value_counts().to_frame(),
    "pivot of the ends": lambda f: f.assign(weight=2).rename_axis(index="edge", columns="field"),
    "lists of targets": lambda f: f.groupby("source").target.apply(list).reset_index(),
    "tuples with weights": lambda f: f.assign(weight=0.5).itertuples(index=False, name=None),
}


@pytest.mark.parametrize("pairs", [PAIRS, NUMBERS])
@pytest.mark.parametrize("form", PLAIN)
def test_a_plain_table_is_read_without_a_warning(form, pairs):
    frame = pd.DataFrame(pairs, columns=["source", "target"])
    assert read(PLAIN[form](frame)) == (edge_set(pairs), "")


MATRICES = {
    "crosstab": lambda f: crosstab(both_ways(f)),
    "directed": crosstab,
    "counts": lambda f: 3 * crosstab(both_ways(f)),
    "reordered": lambda f: crosstab(both_ways(f)).iloc[::-1],
    "index as a column": lambda f: crosstab(both_ways(f)).reset_index(),
    "pivot with gaps": lambda f: f.assign(w=0.5).pivot(
        index="source", columns="target", values="w"
    ),
    "no names on the axes": lambda f: unnamed(crosstab(both_ways(f))),
    "truth values": lambda f: unnamed(crosstab(both_ways(f))) > 0,
}


@pytest.mark.parametrize("pairs", [PAIRS, NUMBERS])
@pytest.mark.parametrize("form", MATRICES)
def test_a_matrix_is_read_as_one(form, pairs):
    edges, said = read(MATRICES[form](pd.DataFrame(pairs, columns=["source", "target"])))
    assert edges == edge_set(pairs)
    assert "adjacency matrix" in said


def test_a_crosstab_of_two_kinds_has_a_node_for_each_row_and_column():
    visits = [("ana", 2021), ("ana", 2022), ("bo", 2022), ("bo", 2023), ("cy", 2023), ("di", 2021)]
    edges, said = read(crosstab(pd.DataFrame(visits, columns=["source", "target"])))
    assert edges == edge_set(visits)
    assert "two-mode" in said


@pytest.mark.parametrize(
    "text",
    [
        "date,from,to\n2024-01-05,a,b\n2024-01-06,b,c\n",
        "source,target,weight\na,b,1\nb,c,0\nc,d,2\n",
        "source,target\na,b;c\nb,c;d\nc,d\nd,a\n",
        "name,friend 1,friend 2,friend 3\na,b,c,d\nb,a,c,\nc,d,,\nd,a,b,c\n",
        "Id,Interactor A,Interactor B,Symbol A,Symbol B,System\n1,g,h,x,y,z\n2,h,i,y,w,z\n",
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_a_frame_is_the_graph_of_its_file(text, tmp_path):
    (tmp_path / "table.csv").write_text(text)
    file, frame = moses.read(tmp_path / "table.csv"), moses.Graph(pd.read_csv(io.StringIO(text)))
    assert edge_set(frame.edges().tolist()) == edge_set(file.edges().tolist()) != set()
    assert set(frame.nodes) == set(file.nodes)


def test_an_edge_of_weight_zero_leaves_its_nodes():
    graph = moses.Graph(pd.DataFrame({"source": [1, 3], "target": [2, 4], "weight": [0.1, 0]}))
    assert (graph.nodes, graph.edges().tolist()) == ([1, 2, 3, 4], [[1, 2]])
    assert graph.notes == (
        "Dropped the edges of weight zero (1); to keep them, leave out the weights.",
    )


def test_tuples_in_a_frame_are_nodes():
    pairs = [((0, 0), (0, 1)), ((0, 1), (1, 1)), ((1, 1), (0, 0))]
    assert read(pd.DataFrame(pairs, columns=["source", "target"])) == (edge_set(pairs), "")


FRAME = pd.DataFrame(PAIRS, columns=["source", "target"])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (list(FRAME.itertuples(name=None)), "first two items of each row"),
        (pd.DataFrame(FRAME.reset_index().to_numpy()), "first two items of each row"),
        (renamed(FRAME).assign(branch=list("pqpqpqp")), "Took 'lender' and 'borrower'"),
        (pd.DataFrame(NUMBERS).astype({1: str}), "types are str and int"),
        ([(u, str(v)) for u, v in NUMBERS], "types are str and int"),
        ([(b"a", "b"), ("b", "a")], "types are bytes and str"),
        ([("ana", "bo"), ("bo", "Ana")], "'ana' and 'Ana'"),
        (np.array([("Zo\u00eb", "bo"), ("bo", "Zoe\u0308")]), "two nodes"),
        ([("ana", "NA")], "missing value"),
    ],
)
def test_a_doubt_is_told(data, cause):
    assert cause in read(data)[1]


def test_nodes_of_two_types_that_differ_in_their_text_are_no_doubt():
    assert read([(1, "a"), (2, "a")]) == (edge_set([(1, "a"), (2, "a")]), "")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lender,borrower\nana,bo\nbo,cy\ncy,ana\n", "if it is a header"),
        ("source,target\nana,bo\nbo,cy\ncy,Ana\n", "'Ana' and 'ana'"),
    ],
)
def test_a_files_guesses_and_twins_warn(text, cause, tmp_path):
    (tmp_path / "graph.csv").write_text(text)
    assert cause in read(tmp_path / "graph.csv")[1]


def test_what_a_file_plainly_drops_is_noted_without_a_warning(tmp_path):
    (tmp_path / "graph.txt").write_text("1 2 0.5\n2 1 0.5\n2 2 0.5\n")
    assert read(tmp_path / "graph.txt")[1] == ""
    assert "1 self-loop" in moses.read(tmp_path / "graph.txt").notes[-1]


def weights(data, **options):
    found = moses.Graph(data, **options).edge_weights()
    return None if found is None else sorted(found)


def test_the_ends_may_be_in_the_index():
    frame = FRAME.assign(weight=2, year=2020)
    for indexed in frame.set_index(["source", "target"]), frame.set_index("source"):
        assert read(indexed) == (edge_set(PAIRS), "")
    assert read(renamed(FRAME).set_index([frame.year, frame.weight]))[0] == edge_set(PAIRS)


def test_a_stacked_matrix_has_weights_and_no_zeros():
    stacked = pd.DataFrame([[0, 3, 0], [3, 0, 1], [0, 1, 0]], list("abc"), list("abc")).stack()
    assert weights(stacked.reset_index()) == [1, 3]


def test_only_the_chosen_weights_zeros_are_dropped():
    assert weights(FRAME.assign(n=range(7), score=0), weight="n") == [1, 2, 3, 4, 5, 6]


def test_numbers_that_were_not_taken_for_weights_warn_the_groups_model():
    frame = FRAME.assign(similarity=0.5)
    with pytest.warns(UserWarning, match="weight='similarity' takes"):
        moses.detect(frame, model="groups")
    assert moses.detect(frame).graph.notes == ()


def test_two_kinds_of_node_with_equal_ids_warn():
    assert "for one node" in read(pd.DataFrame({"user": [1, 2], "item": [2, 3]}))[1]
    assert read(pd.DataFrame({"user": [1, 2], "item": [7, 8]}))[1] == ""
