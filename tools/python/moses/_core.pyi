# The engine, as native/ binds it. Nodes are ids here, paths are bytes, and zero threads means all.

import enum
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Ids: TypeAlias = NDArray[np.uint32]
_Values: TypeAlias = NDArray[np.float64]
_Cover: TypeAlias = list[list[int]]
_Notes: TypeAlias = list[tuple[str, bool]]
_Settings: TypeAlias = dict[str, float | str]

VERSION: str
MAX_THREADS: int
DEFAULT_REPORT_BYTES: int
SAMPLE_ROWS: int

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

class KeepWeights(enum.Enum):
    NO = 0
    YES = 1
    IF_VALID = 2

class Stop:
    def request(self) -> None: ...

class FittedCover:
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
    # The ids, or none if they count from 1, and the next one.
    def ids(self) -> tuple[list[int], int]: ...
    def sizes(self) -> NDArray[np.int64]: ...
    def members(self) -> _Ids: ...
    def strengths(self) -> _Values: ...
    def gains(self) -> _Values: ...
    def densities(self) -> _Values: ...
    def weights(self) -> _Values: ...
    def overlap(self, graph: Graph, /) -> float: ...
    def write(
        self, graph: Graph, path: bytes, format: str | None, settings: _Settings, /
    ) -> _Notes: ...
    def write_report(
        self, graph: Graph, path: bytes, title: str, settings: _Settings, max_bytes: int, /
    ) -> None: ...

# These two take a weight for each edge or none, and also return what the edges called each node.
def from_numbers(
    edges: _Ids, weights: _Values, declared: int, threads: int, /
) -> tuple[Graph, _Ids, _Notes]: ...
def from_labels(
    edges: _Ids, weights: _Values, labels: list[str], check_labels: bool, threads: int, /
) -> tuple[Graph, _Ids, _Notes]: ...

# Also returns whether the file has weights, and why they were not kept.
def read_file(
    path: bytes,
    format: str | None,
    encoding: str | None,
    delimiter: str | None,
    header: bool | None,
    columns: list[str],
    min_weight: float | None,
    node_ids: bool,
    sheet: str | None,
    keep_weights: KeepWeights,
    threads: int,
    /,
) -> tuple[Graph, _Notes, bool, str]: ...

# Tables, as in tools/api/frames.h.
class GraphColumns:
    format: str
    source: int
    target: int
    weight: int | None
    list_marks: str
    notes: list[str]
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

# Each takes the fields of its parameters in moses/generate.h, then the threads.
def generate_model(*parameters: float | None) -> tuple[_Ids, _Cover]: ...
def generate_cliques(*parameters: float | None) -> tuple[_Ids, _Cover]: ...
def generate_lfr(*parameters: float | None) -> tuple[_Ids, _Cover]: ...
def generate_rmat(*parameters: float | None) -> tuple[_Ids, _Cover]: ...

class Options:
    def __init__(
        self,
        seed: int,
        threads: int,
        preset: str,
        model: str,
        engine: str,
        verify: bool,
        count: int | None,
        resolution: float | None,
        assign_all: bool,
        /,
    ) -> None: ...

# The cover, the settings, whether the search finished, the degree dispersion, the seconds by phase,
# advice, whether the result is beyond chance, and each change's kind, id and other id.
_Found: TypeAlias = tuple[
    FittedCover,
    _Settings,
    bool,
    float,
    dict[str, float],
    list[str],
    bool | None,
    list[tuple[str, int, int]],
]
_Listener: TypeAlias = Callable[[str, int, int, float], None]

def detect(
    graph: Graph,
    options: Options,
    initial_cover: _Cover,
    init_name: str,
    weighted: bool,
    time_limit: float | None,
    on_progress: _Listener | None,
    stop: Stop,
    /,
) -> _Found: ...

# It never changes. Removed nodes go, and those above them move down.
class Tracker:
    def updated(
        self,
        added: _Ids,
        weights: list[float],
        removed: _Ids,
        new_labels: list[str],
        removed_nodes: list[int],
        time_limit: float | None,
        on_progress: _Listener | None,
        stop: Stop,
        /,
    ) -> Tracker: ...
    def graph(self) -> Graph: ...
    def to_bytes(self) -> bytes: ...
    def found(self, weighted: bool, /) -> _Found: ...
    def save(self, path: bytes, /) -> None: ...

def start_tracker(graph: Graph, options: Options, stop: Stop, /) -> Tracker: ...
def resume_tracker(
    graph: Graph, cover: _Cover, ids: list[int], next_id: int, options: Options, /
) -> Tracker: ...
def load_tracker(source: bytes, is_path: bool, threads: int, verify: bool, /) -> Tracker: ...
def score(
    graph: Graph, cover: _Cover, model: str, resolution: float | None, threads: int, /
) -> tuple[FittedCover, _Settings]: ...
def compare(
    first: _Cover, second: _Cover, labels: list[str], threads: int, /
) -> tuple[tuple[float, float, float, float], _Notes]: ...

# Also returns the ids, and why the file's could not be kept.
def read_cover_of(
    path: bytes, graph: Graph, /
) -> tuple[_Cover, _Notes, tuple[list[int], int], str]: ...
def read_cover_alone(path: bytes, known: list[str], /) -> tuple[_Cover, list[str], _Notes]: ...
def run_program(arguments: list[bytes], /) -> int: ...
