"""Every form of a cover gives the same communities."""

import igraph
import networkit
import pandas as pd
import pytest

import moses

EDGES = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)]
APART = [[0, 1, 2], [3, 4, 5]]
OVERLAPPING = [[0, 1, 2], [2, 3, 4, 5]]
NAMINGS = [list(range(6)), [4, 0, 2, 5, 1, 3], ["ana", "bo", "cy", "di", "ed", "fay"]]


def in_igraph(names):
    return igraph.Graph(EDGES, vertex_attrs={"name": names})


def rows(names, cover):
    return [(names[v], q) for q, members in enumerate(cover) for v in members]


def table(names, cover):
    return pd.DataFrame(rows(names, cover), columns=["node", "community"])


def scored(names, cover):
    return moses.score(in_igraph(names), [[names[v] for v in members] for members in cover])


PARTITIONS = {
    "clustering": lambda n, c: igraph.VertexClustering(in_igraph(n), [0, 0, 0, 1, 1, 1]),
    "dendrogram": lambda n, c: in_igraph(n).community_fastgreedy(),
    "numbers": lambda n, c: dict(reversed(rows(n, c))),
    "words": lambda n, c: {node: ["red", "blue"][q] for node, q in rows(n, c)},
    "items": lambda n, c: dict(rows(n, c)).items(),
    "series": lambda n, c: pd.Series(dict(rows(n, c))),
    "nodes as index": lambda n, c: pd.Series(dict(rows(n, c))).to_frame("cluster"),
}
COVERS = {
    "igraph": lambda n, c: igraph.VertexCover(in_igraph(n), c),
    "memberships": lambda n, c: scored(n, c).memberships,
    "series of memberships": lambda n, c: pd.Series(scored(n, c).memberships),
    "named communities": lambda n, c: dict(zip("xy", scored(n, c).communities, strict=True)),
    "numbered communities": lambda n, c: dict(enumerate(scored(n, c).communities)),
    "series of communities": lambda n, c: table(n, c).groupby("community").node.apply(list),
    "to_pandas": lambda n, c: scored(n, c).to_pandas(),
    "columns turned": lambda n, c: table(n, c).iloc[:, ::-1],
    "itertuples": lambda n, c: table(n, c).itertuples(),
    "records": lambda n, c: table(n, c).to_records(),
    "lists in cells": lambda n, c: table(n, c).groupby("node").community.apply(list).reset_index(),
    "lists as text": lambda n, c: (
        table(n, c).groupby("node").community.apply(list).map(str).reset_index()
    ),
}


@pytest.mark.parametrize("names", NAMINGS)
@pytest.mark.parametrize("form", PARTITIONS | COVERS)
def test_form_does_not_change_the_cover(form, names):
    make, cover = (PARTITIONS[form], APART) if form in PARTITIONS else (COVERS[form], OVERLAPPING)
    expected = [{names[v] for v in members} for members in cover]
    found = moses.score(in_igraph(names), make(names, cover)).communities
    assert sorted(map(sorted, found)) == sorted(map(sorted, expected))
    assert moses.compare(make(names, cover), expected).nmi_max == pytest.approx(1)


def test_a_clustering_goes_by_index_where_its_names_are_not_the_nodes(tmp_path):
    clustering = PARTITIONS["clustering"](["a a", "b", "c", "d", "e", "f"], APART)
    assert moses.score(EDGES, clustering).communities == list(map(set, APART))
    (tmp_path / "indices.txt").write_text("0 1 2\n3 4 5\n")
    moses.score(clustering.graph, clustering).write(tmp_path / "names.tsv")
    for other in (APART, tmp_path / "indices.txt", tmp_path / "names.tsv"):
        assert moses.compare(clustering, other).nmi_max == pytest.approx(1)


def test_networkits_partitions_and_covers():
    partition, cover = networkit.Partition(6), networkit.Cover(6)
    partition.setUpperBound(2)
    cover.setUpperBound(2)
    for v, q in rows(range(6), [[0, 1, 2], [3, 4]]):
        partition.addToSubset(q, v)
    for v, q in rows(range(6), OVERLAPPING):
        cover.addToSubset(q, v)
    assert moses.score(EDGES, partition).communities == [{0, 1, 2}, {3, 4}]
    assert moses.score(EDGES, cover).communities == list(map(set, OVERLAPPING))


@pytest.mark.parametrize("nothing", [None, float("nan"), "n/a", "#N/A"])
def test_a_missing_value_is_no_community(nothing):
    frame = pd.DataFrame({"node": range(4), "community": ["red", "red", nothing, nothing]})
    assert moses.score(EDGES, frame).communities == [{0, 1}]


def test_numbered_communities_keep_their_order():
    assert moses.score(EDGES, {5: 1, 4: 1, 0: 0, 1: None}).communities == [{0}, {4, 5}]


def test_two_dicts_of_memberships_can_be_compared():
    memberships = scored(range(6), OVERLAPPING).memberships
    assert moses.compare(memberships, memberships).nmi_max == pytest.approx(1)


RING = [(v, (v + 1) % 10) for v in range(10)]


@pytest.mark.parametrize(
    ("keys", "items", "is_clear"),
    [(6, 3, True), (7, 4, False), (5, 2, True), (4, 1, False), (10, 9, True), (10, 10, False)],
)
def test_a_dict_of_small_numbers_must_show_which_side_has_the_nodes(keys, items, is_clear):
    memberships = {v: [v % items] for v in range(keys)}
    if is_clear:
        assert len(moses.score(RING, memberships).communities) == items
    else:
        with pytest.raises(TypeError, match="keys or its values"):
            moses.score(RING, memberships)


def test_covers_that_share_no_node_warn():
    with pytest.warns(UserWarning, match="share no node: one has labels such as 'a'"):
        moses.compare([["a", "b"]], [["A", "B"]])
