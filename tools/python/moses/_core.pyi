# The engine, as native/ binds it. Nodes are ids here, paths are bytes, and zero threads means all.

import enum
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Ids: TypeAlias = NDArray[np.uint32]
_Values: TypeAlias = NDArray[np.float64]
_Cover: TypeAlias = list[list[int]]
_Notes: TypeAlias = list[tuple[str, bool]]
_Record: TypeAlias = dict[str, float | str]
# An option's type, its two bounds, whether it may be unset, its default, and its words.
_Option: TypeAlias = tuple[str, str, str, bool, str, str]
# What a column is of, its name and values, and then its type, key, meaning and decimals.
_Column: TypeAlias = tuple[int, str, NDArray[Any] | list[str], int, str, str, int]
# A column's name, and for each row a place among its texts. A negative one is a missing value.
_Coded: TypeAlias = tuple[str, NDArray[np.int64], list[str]]

VERSION: str
OPTIONS: dict[str, _Option]
SAMPLE_ROWS: int
MAX_ATTRIBUTES: int

class Graph:
    @property
    def num_nodes(self) -> int: ...
    @property
    def num_edges(self) -> int: ...
    def labels(self) -> list[str]: ...
    def edge_ends(self) -> _Ids: ...
    @property
    def has_weights(self) -> bool: ...
    def edge_weights(self) -> _Values: ...
    def without_weights(self) -> Graph: ...

# Of a graph's nodes, in the order of their ids. It never changes.
class Attributes:
    def __len__(self) -> int: ...
    def items(self) -> list[tuple[str, list[str]]]: ...
    # A row past the last has no values.
    def at_rows(self, rows: NDArray[np.int64], /) -> Attributes: ...
    # These two add those of a table of nodes.
    def with_frame(
        self, graph: Graph, columns: list[_Coded], settings: Settings, /
    ) -> tuple[Attributes, _Notes]: ...
    def with_file(
        self, graph: Graph, path: bytes, settings: Settings, /
    ) -> tuple[Attributes, _Notes]: ...

def attributes_of(graph: Graph, columns: list[_Coded], /) -> Attributes: ...

class KeepWeights(enum.Enum):
    NO = 0
    YES = 1
    IF_VALID = 2

class Stop:
    def is_requested(self) -> bool: ...
    def request(self) -> None: ...

class Settings:
    def __init__(self, words: dict[str, str], /) -> None: ...
    # If the model is open, a cover may yet name it.
    def weights_to_keep(self, is_open: bool, /) -> KeepWeights: ...
    def inheriting(self, cover: StoredCover, has_weights: bool, /) -> Settings: ...

# With the ids and the record of the result that it comes from, if any.
class StoredCover:
    def __init__(
        self,
        cover: _Cover,
        source: FittedCover | None,
        record: _Record,
        pending: list[int] = ...,
        /,
    ) -> None: ...
    def cover(self) -> _Cover: ...

class FittedCover:
    def pending(self) -> list[int]: ...
    @property
    def model(self) -> str: ...
    @property
    def objective(self) -> float: ...
    @property
    def ratio(self) -> float: ...
    @property
    def p_in(self) -> float: ...
    @property
    def p_out(self) -> float: ...
    @property
    def beyond_chance(self) -> bool | None: ...
    @property
    def runs(self) -> int: ...
    @property
    def agreement(self) -> float | None: ...
    def cover(self) -> _Cover: ...
    def ids(self) -> list[int]: ...  # none if they count from 1
    def sizes(self) -> NDArray[np.int64]: ...
    def members(self) -> _Ids: ...
    def columns(self) -> list[_Column]: ...
    def overlap(self, graph: Graph, /) -> float: ...
    # The columns of a table, or else those of the fit with any labels and attributes.
    def described(
        self, graph: Graph, attributes: Attributes, table: str | None, /
    ) -> list[_Column]: ...
    # The report if there is a title, the table if one is named, and else the cover.
    def write(
        self,
        graph: Graph,
        attributes: Attributes,
        record: _Record,
        path: bytes,
        settings: Settings,
        title: str | None,
        table: str | None,
        /,
    ) -> _Notes: ...

# These two take a weight for each edge or none, and also return what the edges called each node.
def from_numbers(
    edges: _Ids, weights: _Values, declared: int, threads: int, /
) -> tuple[Graph, _Ids, _Notes]: ...
def from_labels(
    edges: _Ids, weights: _Values, labels: list[str], check_labels: bool, threads: int, /
) -> tuple[Graph, _Ids, _Notes]: ...

# Also returns whether the file has weights, why they were not kept, its attributes, and Pajek's
# numbers of the nodes.
def read_file(
    path: bytes, settings: Settings, columns: list[str], weights: KeepWeights, /
) -> tuple[Graph, _Notes, bool, str, Attributes, list[str]]: ...

# Tables, as in tools/api/frames.h.
class GraphColumns:
    format: str
    source: int
    target: int
    weight: int | None
    list_marks: str
    notes: list[str]
    may_have_two_modes: bool
    def split(self, cell: str, /) -> list[str]: ...

class CoverColumns:
    node: int
    community: int
    def split(self, cell: str, /) -> list[str]: ...

def find_graph_columns(names: list[str], rows: list[list[str]], /) -> GraphColumns: ...
def find_cover_columns(names: list[str], rows: list[list[str]], /) -> CoverColumns: ...
def name_matrix(
    row_names: list[str], column_names: list[str], rows: int, places: _Ids, values: list[float], /
) -> tuple[list[str], list[str], list[str]]: ...
def parameters_of(family: str, /) -> dict[str, _Option]: ...
def generate(family: str, words: dict[str, str], threads: int, /) -> tuple[_Ids, _Cover]: ...

# The cover, its record, whether the search finished, the degree dispersion, the seconds by phase,
# advice, and whether the result is beyond chance.
_Found: TypeAlias = tuple[
    FittedCover,
    _Record,
    bool,
    float,
    dict[str, float],
    list[str],
    bool | None,
]
_Listener: TypeAlias = Callable[[str, int, int, float, int, int], None]

def detect(
    graph: Graph,
    start: StoredCover | None,
    is_weighted: bool,
    settings: Settings,
    on_progress: _Listener | None,
    stop: Stop,
    /,
) -> tuple[_Found, _Notes]: ...
def consensus(
    graph: Graph, covers: list[StoredCover], settings: Settings, /
) -> tuple[_Found, _Notes]: ...

# Each level's kind and cover, the record, whether it finished, the seconds by phase, and advice.
def hierarchy(
    graph: Graph, settings: Settings, on_progress: _Listener | None, stop: Stop, /
) -> tuple[list[tuple[str, FittedCover]], _Record, bool, dict[str, float], list[str], _Notes]: ...

# As FittedCover.write. Each level has its parents too.
def write_levels(
    levels: list[tuple[str, FittedCover, list[int]]],
    graph: Graph,
    attributes: Attributes,
    record: _Record,
    path: bytes,
    settings: Settings,
    title: str | None,
    table: str | None,
    /,
) -> _Notes: ...

# The runs that are missing met the time limit, and `first` is what the first had found.
def combine_runs(
    graph: Graph,
    finished: list[_Cover],
    first: _Cover,
    start: StoredCover | None,
    is_weighted: bool,
    settings: Settings,
    /,
) -> tuple[_Found, _Notes]: ...
def seed_of_run(seed: int, run: int, /) -> int: ...

# It never changes. Removed nodes go, and those above them move down.
class Tracker:
    def updated(
        self,
        added: _Ids,
        weights: NDArray[np.float64],
        removed: _Ids,
        new_labels: list[str],
        removed_nodes: list[int],
        missing_ok: bool,
        settings: Settings,
        on_progress: _Listener | None,
        stop: Stop,
        /,
    ) -> Tracker: ...
    def directed(self, arcs: _Ids, /) -> Tracker: ...
    # These two may take a pass over the graph.
    def graph(self) -> Graph: ...
    def found(self, is_weighted: bool, /) -> _Found: ...
    # Each one's kind, id and other id.
    def changes(self) -> list[tuple[str, int, int]]: ...
    @property
    def finished(self) -> bool: ...
    @property
    def is_directed(self) -> bool: ...
    @property
    def num_nodes(self) -> int: ...
    @property
    def has_weights(self) -> bool: ...
    @property
    def uses_weights(self) -> bool: ...
    def has_edge(self, source: int, target: int, /) -> bool: ...
    # The list holds one label.
    def node_of(self, label: list[str], /) -> int | None: ...
    def members(self, community: int, /) -> list[int]: ...
    def communities_of(self, node: int, /) -> dict[int, float]: ...
    def place(self, neighbors: list[int], weights: list[float], /) -> dict[int, float]: ...
    def to_bytes(self) -> bytes: ...
    def save(self, path: bytes, /) -> None: ...

# The labels, the ends side by side, the weights, and why there are none.
def read_rows(
    path: bytes, settings: Settings, weights: KeepWeights, /
) -> tuple[list[str], NDArray[np.uint32], NDArray[np.float64], str, _Notes]: ...
def start_tracker(
    graph: Graph, settings: Settings, on_progress: _Listener | None, stop: Stop, /
) -> Tracker: ...
def resume_tracker(
    graph: Graph, cover: StoredCover, settings: Settings, /
) -> tuple[Tracker, _Notes]: ...
def load_tracker(source: bytes, is_path: bool, threads: int, /) -> tuple[Tracker, _Notes]: ...
def score(
    graph: Graph, cover: StoredCover, settings: Settings, /
) -> tuple[FittedCover, _Record, _Notes]: ...
def compare(
    first: _Cover, second: _Cover, labels: list[str], threads: int, /
) -> tuple[tuple[float, float, float, float], _Notes]: ...
def write_bytes(path: bytes, content: bytes, /) -> None: ...

# Records call the file by `name`.
def read_cover_of(
    path: bytes, name: bytes, graph: Graph, vertex_numbers: list[str], settings: Settings, /
) -> tuple[StoredCover, _Notes]: ...
def read_cover_alone(
    path: bytes, known: list[str], settings: Settings, /
) -> tuple[_Cover, list[str], _Notes]: ...
def run_program(arguments: list[bytes], /) -> int: ...
