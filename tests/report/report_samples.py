"""Graphs with planted communities, and what a page should say of them."""

import csv
import json
import random
from collections import defaultdict
from itertools import accumulate, combinations, pairwise

LABELS = [f"n{i}" for i in range(150)]


class Sample:
    """Writes a graph and its cover, given as lists of labels, into a folder."""

    def __init__(self, folder, edges, cover, name="graph.csv"):
        self.cover = [set(members) for members in cover]
        self.neighbours = defaultdict(set)
        for u, v in edges:
            self.neighbours[u].add(v)
            self.neighbours[v].add(u)
        self.graph_file, self.cover_file = folder / name, folder / "cover.json"
        self.page_file = folder / "report.html"
        with self.graph_file.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("source", "target"), *edges])
        self.cover_file.write_text(json.dumps({"communities": cover}))

    def report(self, moses, *flags):
        moses("report", self.graph_file, self.cover_file, "-o", self.page_file, *flags)
        return self.page_file

    def communities_of(self, label):
        return [position for position, members in enumerate(self.cover) if label in members]

    def busiest(self):
        return max(self.neighbours, key=lambda label: len(self.communities_of(label)))

    def measures(self, position):
        members = self.cover[position]
        inside = sum(len(self.neighbours[v] & members) for v in members)
        volume = sum(len(self.neighbours[v]) for v in members)
        rest = sum(map(len, self.neighbours.values())) - volume
        return {
            "Size": len(members),
            "Edges": inside / 2,
            "Density": inside / (len(members) * (len(members) - 1)),
            "Conductance": (volume - inside) / min(volume, rest),
        }


def planted(labels, communities, sizes=(8, 16), stray_edges=100):
    """The edges and the cover of a graph in which four in five pairs of a community are joined."""
    rng = random.Random(1)
    cover = [rng.sample(labels, rng.randint(*sizes)) for _ in range(communities)]
    edges = [pair for members in cover for pair in combinations(members, 2) if rng.random() < 0.8]
    edges += [rng.sample(labels, 2) for _ in range(stray_edges)]
    linked = {label for edge in edges for label in edge}
    return edges, [[label for label in members if label in linked] for members in cover]


def ring_of_cliques(sizes):
    """The edges and the cover of cliques, of which each shares one member with the next."""
    starts = [0, *accumulate(size - 1 for size in sizes)]
    cover = [[f"n{v % starts[-1]}" for v in range(a, b + 1)] for a, b in pairwise(starts)]
    return [pair for members in cover for pair in combinations(members, 2)], cover
