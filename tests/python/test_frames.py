"""Polars, Arrow and Parquet give the graph that the same table gives in pandas."""

import datetime
import decimal
import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import moses

ROWS = {"source": ["cy", "bo", "ana", "di"], "target": ["bo", "ana", "cy", "cy"]}
WEIGHTED = {"weight": [2, 1, 0, 4], "tags": [[1], [], None, [2]], **ROWS}


class Stream:
    def __init__(self, frame):
        self.__arrow_c_stream__ = frame.__arrow_c_stream__


def categories(columns):
    return pl.DataFrame(columns).with_columns(pl.col(pl.String).cast(pl.Categorical))


FRAMES = {
    "Polars": pl.DataFrame,
    "lazy": pl.LazyFrame,
    "categories": categories,
    "Arrow": pa.table,
    "chunks": lambda c: pa.Table.from_batches(pa.table(c).to_batches(1)),
    "stream of string views": lambda c: Stream(pl.DataFrame(c)),
    "stream of dictionaries": lambda c: Stream(categories(c)),
    "with pandas's index": lambda c: pa.Table.from_pandas(pd.DataFrame(c), preserve_index=True),
}


def outline(graph):
    weights = graph.edge_weights()
    return graph.nodes, graph.edges().tolist(), None if weights is None else weights.tolist()


@pytest.mark.filterwarnings("ignore:Read the rows as an adjacency matrix")
@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize(
    "columns",
    [
        WEIGHTED,
        {"from": [2**60 + 1, 5], "to": [5, 2**60 + 2]},
        {"source": [1, 2], "target": [2.0, 3.0], "weight": [decimal.Decimal("0.5")] * 2},
        {"source": ["a", "b"], "target": [datetime.date(2024, 1, 5)] * 2},
        {"source": ["a", "b"], "target": [["b", "c"], ["c"]]},
        {"name": ["a", "b", "c"], "a": [0, 2, None], "b": [2, 0, 1], "c": [0, 1, 0]},
    ],
)
def test_a_frame_is_the_graph_that_pandas_gives(frame, columns):
    expected = outline(moses.Graph(pd.DataFrame(columns)))
    assert outline(moses.Graph(FRAMES[frame](columns))) == expected
    assert expected[1]


@pytest.mark.parametrize("frame", [pl.DataFrame, pa.table, pd.DataFrame])
@pytest.mark.parametrize(
    ("target", "cause"),
    [
        (["a", None], "row 1 of the frame lacks a node"),
        ([7, None], "row 1 of the frame lacks a node"),
        ([7.0, 2.0**53], "row 1 of the frame names node .* too large"),
        (np.array([7, 2**24], np.float32), "row 1 of the frame names node .* too large"),
    ],
)
def test_a_gap_or_a_rounded_id_is_refused(frame, target, cause):
    with pytest.raises(ValueError, match=cause):
        moses.Graph(frame({"source": [1, 2], "target": target}))


def test_a_float_is_an_id_while_it_is_exact():
    assert 2**53 - 1 in moses.Graph(pl.DataFrame({"source": [1], "target": [2.0**53 - 1]})).nodes
    assert 2**53 - 1 in moses.Graph([(1, 2.0**53 - 1)]).nodes
    with pytest.raises(ValueError, match="too large"):
        moses.Graph([(1, 2.0**53)])


@pytest.mark.parametrize("frame", [pl.DataFrame, pa.table])
def test_a_frame_is_a_cover(frame):
    cover = frame({"node": ["ana", "bo", "cy", "di"], "community": [1, 1, 2, None]})
    assert moses.score(frame(ROWS), cover).communities == [{"ana", "bo"}, {"cy"}]


def test_only_polars_does_without_pyarrow():
    code = f"""
import sys; sys.modules["pyarrow"] = None
import moses, polars
print(moses.Graph(polars.DataFrame({ROWS})).num_edges)
moses.Graph(type("Stream", (), dict(__arrow_c_stream__=None))())
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert done.stdout == "4\n"
    assert "need pyarrow" in done.stderr


def saved(columns, path):
    pq.write_table(pa.table(columns), path)
    return path


def test_parquet_is_read_as_a_file_with_its_options(tmp_path):
    path = saved(WEIGHTED, tmp_path / "edges")
    assert outline(moses.Graph(path))[1:] == (
        [["ana", "bo"], ["bo", "cy"], ["cy", "di"]],
        [1, 2, 4],
    )
    assert moses.read(path, min_weight=2).num_edges == 2
    assert moses.read(path, mutual=True).num_edges == 0
    (tmp_path / "parts.parquet").mkdir()
    saved({"p": [1.0, 1e12], "q": ['#a,"b"', "1"]}, tmp_path / "parts.parquet" / "part-0")
    with pytest.warns(UserWarning, match="two-mode"):
        graph = moses.read(tmp_path / "parts.parquet", two_mode=True)
    assert graph.edges().tolist() == [["1", 'r#a,"b"'], ["1000000000000", "r1"]]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"source": ["a", None], "target": ["b", "c"]}, ", row 1: an endpoint is empty"),
        ({"source": [1, 2], "target": [3.0, 2.0**53]}, ": a node is a float too large"),
        ({"source": ["a"], "target": [["b", "c"]]}, ": a node is a list"),
        ({**ROWS, "weight": [1, 1, -1, 1]}, ", row 2: the weight -1 is negative"),
    ],
)
def test_a_fault_in_parquet_names_the_file(columns, cause, tmp_path):
    with pytest.raises(ValueError, match="g.parquet" + cause):
        moses.detect(saved(columns, tmp_path / "g.parquet"), model="groups")


def test_cut_parquet_is_refused_and_text_that_starts_alike_is_not(tmp_path):
    path = saved(ROWS, tmp_path / "g.parquet")
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(ValueError, match="cut short"):
        moses.read(path)
    path.write_text("PAR1 F2\n")
    assert moses.read(path).nodes == ["F2", "PAR1"]
