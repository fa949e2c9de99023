"""Bad input raises an error that names the cause."""

import igraph
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import moses

TRIANGLE = [(0, 1), (1, 2), (2, 0)]


@pytest.mark.parametrize(
    ("graph", "error", "cause"),
    [
        (None, TypeError, "graph must be .* not NoneType"),
        ([1, 2], TypeError, "edge 0 must be a pair of nodes, not 1"),
        (["ab", "cd"], TypeError, "edge 0 must be a pair of nodes, not 'ab'"),
        ([(0, 1), (2,)], ValueError, "edge 1 must be a pair"),
        ([(0, 1), ([2], 3)], TypeError, "hashable"),
        ([(0, 1), (2, None)], ValueError, "edge 1 lacks a node"),
        ([("a", float("nan"))], ValueError, "edge 0 lacks a node"),
        ({(0, 0): [(0, 1)], (0, 1): []}, TypeError, "must not be a mapping"),
        (np.ma.masked_equal(TRIANGLE, 2), ValueError, "masked entries"),
        (np.zeros((3, 2), "datetime64[ns]"), TypeError, "datetime64"),
        (np.arange(6), ValueError, r"shape \(edges, 2\), not \(6,\)"),
        (np.zeros((2, 9), int), ValueError, r"array\.T"),
        (np.zeros((9, 3), int), ValueError, r"array\[:, :2\]"),
        (np.eye(4), ValueError, "adjacency matrix"),
        (np.ones((3, 2), bool), TypeError, "bool"),
        (np.array([[0, 1], [2, 0.5]]), ValueError, "edge 1 names node 0.5"),
        (np.array([[0, np.nan]]), ValueError, "edge 0 names node nan"),
        (np.array([[0, 2**24 + 1]], np.float32), ValueError, "float32 holds exactly"),
        (scipy.sparse.csr_array((2, 3)), ValueError, "square"),
        (pd.DataFrame({"a": [1]}), ValueError, "only one endpoint"),
        (pd.DataFrame(index=[1]), ValueError, "two named columns"),
        (pd.DataFrame({"a": ["x", "y"], "b": ["y", None]}), ValueError, "row 1 .* lacks a node"),
        (pd.DataFrame({"Unnamed: 0": [0], "a": [1]}), ValueError, "only one endpoint"),
        (pd.DataFrame({"node": [0], "weight": [1]}), ValueError, "only one endpoint"),
        (pd.DataFrame(np.arange(1, 10).reshape(3, 3)), ValueError, "may be an adjacency matrix"),
        (pd.DataFrame("x", list("abc"), list("abc")), ValueError, "cells must be numbers"),
        (pd.DataFrame({"id": [1], "label": ["a"], "age": [3]}), ValueError, "table of nodes"),
        (igraph.Graph(2, vertex_attrs={"name": ["x", "x"]}), ValueError, "2 vertices .* 'x'"),
        ("no such file.txt", FileNotFoundError, "no such file.txt"),
        ("a\0b", ValueError, "null character"),
    ],
)
def test_bad_graph(graph, error, cause):
    with pytest.raises(error, match=cause):
        moses.detect(graph)


@pytest.mark.parametrize(
    ("option", "value", "error", "cause"),
    [
        ("seed", -1, ValueError, "seed must be from 0"),
        ("seed", 2**64, ValueError, "seed must be from 0"),
        ("seed", 1.5, TypeError, "seed must be an integer, not float"),
        ("threads", 0, ValueError, "threads must be from 1"),
        ("threads", True, TypeError, "threads must be an integer"),
        ("preset", "quick", ValueError, "preset must be one of 'fast', .* not 'quick'"),
        ("model", "sbm", ValueError, "model must be one of .*'degree-corrected'"),
        ("engine", 1, TypeError, "engine must be a string"),
        ("time_limit", -1, ValueError, "time_limit must be at least 0"),
        ("time_limit", float("nan"), ValueError, "time_limit must be a number"),
        ("progress", "yes", TypeError, "progress must be"),
        ("init", [[0, 9]], ValueError, "community 0 of init holds 9, which is not a node"),
        ("init", [0, 1], TypeError, "community 0 of init must be a collection"),
        ("init", scipy.sparse.csr_array(np.eye(3)), TypeError, "init must be a list of"),
        ("init", {0: [1]}, TypeError, "keys or its values are the nodes"),
        ("init", pd.DataFrame({"a": [0], "b": [1]}), ValueError, "'node' and 'community'"),
        ("init", pd.DataFrame({"node": [None], "community": [1]}), ValueError, "lacks a node"),
    ],
)
def test_bad_option(option, value, error, cause):
    with pytest.raises(error, match=cause):
        moses.detect(TRIANGLE, **{option: value})


def test_bad_line_is_named(tmp_path):
    path = tmp_path / "graph.txt"
    path.write_text("1 2\n2 3\n4\n5 6\n")
    with pytest.raises(ValueError, match=r"graph\.txt\D+3"):
        moses.read(path)


def test_impossible_generator_parameters():
    with pytest.raises(ValueError, match="size"):
        moses.generate.cliques(nodes=10, size=20)


def test_failed_write(result, tmp_path):
    for write in (result.write, result.write_report):
        with pytest.raises(OSError, match="absent"):
            write(tmp_path / "absent/file")
    with pytest.raises(ValueError, match="format must be one of"):
        result.write(tmp_path / "cover", format="xls")
    assert list(tmp_path.iterdir()) == []


def test_nodes_that_a_file_could_not_tell_apart_are_not_written(tmp_path):
    with pytest.warns(UserWarning, match="two nodes"):
        scored = moses.score([(1, "1"), (1, 2), ("1", 2)], [[1, "1", 2]])
    with pytest.raises(ValueError, match="2 nodes would be written as '1'"):
        scored.write(tmp_path / "cover.txt")
    assert list(tmp_path.iterdir()) == []
