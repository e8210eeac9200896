"""Graphs that are in memory, as lists that core/calls/given_graphs.cpp hands to the file reader."""

from __future__ import annotations

import contextlib
import numbers
import os
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from . import _core
from ._errors import InputError
from ._instances import Instance, Label, optional

BY_RULE: Any = object()
"""The default of `weight`: the rule that picks a file's weights."""

_NO_DATA: Mapping[Any, Any] = {}
_DEMANDS = ("terminals", "pairs", "groups", "root")


def _is_a(value: object, package: str, *names: str) -> bool:
    """Like isinstance(), but without importing the package."""
    return any(base.__module__.partition(".")[0] == package and base.__name__ in names
               for base in type(value).__mro__)


def _is_sparse(graph: object) -> bool:
    return _is_a(graph, "scipy", "spmatrix", "sparray")


def is_graph(value: object) -> bool:
    """Whether it is one graph in memory, other than a list of edges."""
    return (_is_a(value, "networkx", "Graph") or _is_a(value, "igraph", "Graph")
            or _is_a(value, "pandas", "DataFrame") or _is_sparse(value)
            or isinstance(value, Instance))


def is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def _plain_text(value: object) -> str:
    return unicodedata.normalize("NFC", str(value).encode(errors="replace").decode())


def _names_of(nodes: Sequence[Label]) -> tuple[list[int | str], dict[Hashable, Label]]:
    """Gives each node a name that is distinct even as text, and maps changed names to labels."""
    def fits(node: Label) -> bool:
        return isinstance(node, numbers.Integral) and -2 ** 63 <= int(node) < 2 ** 63

    if all(type(node) is int and -2 ** 63 <= node < 2 ** 63 for node in nodes):
        return list(nodes), {}
    names: list[int | str] = []
    labels: dict[Hashable, Label] = {}
    taken: set[str] = set()
    for place, node in enumerate(nodes):
        name: int | str = int(node) if fits(node) else _plain_text(node)
        while str(name) in taken:
            name = f"{name} #{place + 1}"
        taken.add(str(name))
        names.append(name)
        if type(name) is not type(node) or name != node:
            labels[name] = node
    return names, labels


def plain(value: Any) -> bool | int | float | str:
    """A single value as a built-in type, from NumPy's scalars and from paths too."""
    if type(value).__name__ in ("bool", "bool_"):
        return bool(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, (float, numbers.Rational)):
        return float(value)
    if isinstance(value, numbers.Real):
        return float(str(value))  # A float32 of 0.1 then stays 0.1, and is not 0.10000000149.
    return os.fsdecode(value) if isinstance(value, (os.PathLike, bytes)) else str(value)


def plain_value(value: Any) -> bool | int | float | str | list[Any]:
    """Converts an attribute's value to what a file can hold: a bool, number, list or text."""
    if isinstance(value, numbers.Real) or _is_a(value, "numpy", "bool_", "bool"):
        return plain(value)
    with contextlib.suppress(TypeError, ValueError):
        if is_collection(value) and not isinstance(value, Mapping):
            ordered = sorted(value) if isinstance(value, (set, frozenset)) else value
            parts = [plain_value(part) for part in ordered]
            if all(isinstance(part, (int, float)) for part in parts):
                return parts
        elif not isinstance(value, (str, bytes)):
            return float(value)
    return _plain_text(value)


def _column(values: Any) -> list[Any]:
    """A numpy array's values, with None for NaN, which marks a missing value there."""
    if values.dtype.kind != "f":
        return list(values.tolist())
    exact = values if values.dtype.itemsize >= 8 else values.astype(str).astype(float)
    column: list[Any] = exact.tolist()
    for place in (values != values).nonzero()[0]:
        column[place] = None
    return column


def _refuse_other_readings(edges: Any, is_weight_chosen: bool) -> None:
    """Lists of two or three numbers are not always edges."""
    if getattr(edges, "ndim", 0) == 2:
        raise InputError("an array may be a matrix or a list of edges; give a matrix as "
                         "scipy.sparse.csr_array(array), and edges as array.tolist()")
    if _is_a(edges, "networkx", "OutMultiEdgeView") or (
            _is_a(edges, "networkx", "OutMultiEdgeDataView") and edges.keys):
        raise InputError("the edges of a multigraph come with keys, which are not weights; "
                         "give the graph itself")
    if not isinstance(edges, list) or len(edges) < 2:
        return
    if all(isinstance(row, list) for row in edges):
        if all(len(row) == len(edges) and row[v] == 0 for v, row in enumerate(edges)):
            raise InputError("these lists may be a matrix or edges; give a matrix as "
                             "scipy.sparse.csr_array(rows), and each edge as a tuple")
        if all(type(u) is int and u != v and 0 <= u < len(edges) and v in edges[u]
               for v, row in enumerate(edges) for u in row):
            raise InputError("these lists may be each node's neighbours or edges; give the graph "
                             "itself, or each edge as a tuple")
    seen: Counter[frozenset[Any]] = Counter()
    for edge in edges:
        if not isinstance(edge, tuple) or len(edge) != 3 or type(edge[2]) is not int:
            return
        if is_weight_chosen or edge[2] != seen[ends := frozenset(edge[:2])]:
            return
        seen[ends] += 1
    raise InputError("the third numbers may be a multigraph's keys or weights; give the graph "
                     "itself, or give weight='weight'")


class Given:
    """A graph in memory, with its demands. A node is represented by its index in `nodes`."""

    def __init__(self, graph: Any, weight: Any = BY_RULE, directed: bool | None = None,
                 ends: Any = None) -> None:
        self.node_data: list[Mapping[Any, Any]] = []
        # An edge's attributes are in its mapping or in columns. A column overrides the mapping.
        self.edge_data: list[Mapping[Any, Any]] = []
        self.edge_columns: dict[Any, list[Any]] = {}
        self.tails: list[int] = []
        self.heads: list[int] = []
        self.nodes: list[Label] = []
        self.directed = bool(directed)
        demands: Mapping[Any, Any] = {}
        if _is_a(graph, "pandas", "DataFrame"):
            self._read_frame(graph, ends, directed)
        elif ends is not None:
            raise InputError("ends= applies only to a DataFrame; leave it out")
        elif _is_a(graph, "networkx", "Graph"):
            demands = self._read_networkx(graph)
        elif _is_a(graph, "igraph", "Graph"):
            demands = self._read_igraph(graph)
        elif _is_sparse(graph):
            self._read_sparse(graph, directed)
        elif isinstance(graph, Instance):
            demands = self._read_instance(graph)
        else:
            _refuse_other_readings(graph, weight is not BY_RULE)
            self._read_edges(graph)
        if directed is not None and directed != self.directed:
            raise InputError("directed= is for edge lists; use to_directed() or to_undirected()")
        if not self.nodes:
            raise InputError("the graph has no nodes; add at least one")
        self.index = {node: v for v, node in enumerate(self.nodes)}
        self.names, self.labels = _names_of(self.nodes)
        self.weight = self._weight_option(weight)
        self.terminals: list[int] = []
        self.root: int | None = None
        self.pairs: list[tuple[int, int]] = []
        self.groups: list[list[int]] = []
        self.pose({key: demands[key] for key in _DEMANDS if key in demands})
        self.keeps_marked_terminals = True

    def _read_networkx(self, graph: Any) -> Any:
        self.name = str(graph.name) or "networkx graph"
        self.directed = bool(graph.is_directed())
        self.nodes = list(graph)
        self.node_data = [data for _, data in graph.nodes(data=True)]
        index = {node: v for v, node in enumerate(self.nodes)}
        # Walking the adjacency is twice as fast as graph.edges, and gives the same order.
        directed, multiple = self.directed, graph.is_multigraph()
        for node, neighbours in graph.adjacency():
            u = index[node]
            for neighbour, data in neighbours.items():
                v = index[neighbour]
                if directed or v >= u:
                    for own in data.values() if multiple else (data,):
                        self.tails.append(u)
                        self.heads.append(v)
                        self.edge_data.append(own)
        return graph.graph

    def _read_igraph(self, graph: Any) -> Any:
        own = {key: graph[key] for key in graph.attributes()}
        self.name = str(own.get("name") or "igraph graph")
        self.directed = bool(graph.is_directed())
        columns = {key: graph.vs[key] for key in graph.vs.attributes()}
        self.nodes = columns.pop("name") if "name" in columns else list(range(graph.vcount()))
        if len(set(self.nodes)) < len(self.nodes):
            raise InputError("two vertices have the same 'name'; give each its own, or delete "
                             "that attribute")
        self.node_data = [dict(zip(columns, values)) for values in zip(*columns.values())]
        edges = graph.get_edgelist()
        self.tails, self.heads = [u for u, _ in edges], [v for _, v in edges]
        # igraph fills a numeric attribute with NaN where an edge lacks it.
        self.edge_columns = {key: [None if isinstance(value, float) and value != value else value
                                   for value in graph.es[key]] for key in graph.es.attributes()}
        return own

    def _read_sparse(self, matrix: Any, directed: bool | None) -> None:
        """Every stored entry is an edge, even a 0, as in scipy.sparse.csgraph."""
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise InputError("the matrix is not square; give an adjacency matrix")
        rows = matrix.tocsr(copy=True)
        rows.sum_duplicates()
        mirror = rows.T.tocsr()
        symmetric = all((getattr(rows, part) == getattr(mirror, part)).all()
                        for part in ("indptr", "indices", "data"))
        self.name, self.nodes = "sparse matrix", list(range(matrix.shape[0]))
        self.directed = not symmetric if directed is None else directed
        entries = rows.tocoo()
        kept = entries.row <= entries.col if symmetric and not self.directed else slice(None)
        self.tails, self.heads = entries.row[kept].tolist(), entries.col[kept].tolist()
        self.edge_columns = {"weight": _column(entries.data[kept])}

    def _read_frame(self, frame: Any, ends: Any, directed: bool | None) -> None:
        pandas = optional("pandas")
        headings = [str(column) for column in frame.columns]
        is_numbered = headings == [str(place) for place in range(len(headings))]
        if ends is None and frame.index.equals(frame.columns) and not (
                is_numbered and len(frame) < 4 and frame.to_numpy().diagonal().any()):
            raise InputError("this DataFrame may be an adjacency matrix; convert it with "
                             "networkx.from_pandas_adjacency, or name its ends with ends=(A, B)")
        if len(set(headings)) < len(headings):
            raise InputError("two columns have the same name; rename one of them")
        chosen = ends.split(",") if isinstance(ends, str) else [] if ends is None else ends
        source, target, marks = _core.read_header(headings, [str(end).strip() for end in chosen])
        codes, nodes = pandas.factorize(frame.iloc[:, [source, target]].to_numpy().ravel())
        if (codes < 0).any():
            raise InputError(f"the row {frame.index[codes.argmin() // 2]!r} has no source or "
                             "target; complete it or drop it")
        self.name, self.nodes = "DataFrame", nodes.tolist()
        self.tails, self.heads = codes[::2].tolist(), codes[1::2].tolist()
        for place, heading in enumerate(headings):
            if place in (source, target):
                continue
            series = frame.iloc[:, place]
            values = series.to_numpy()
            if values.dtype.kind not in "biuf":
                values = series.astype(object).where(series.notna(), None).to_numpy()
            follows_ends = is_numbered and place == max(source, target) + 1
            is_weight = follows_ends and pandas.api.types.is_numeric_dtype(series)
            self.edge_columns["weight" if is_weight else heading] = _column(values)
        for place, mark in marks if directed is None else ():
            are_arcs = {str(cell).lower() == mark for cell in set(frame.iloc[:, place].to_numpy())}
            if len(are_arcs) > 1:
                raise InputError(f"the column {headings[place]!r} makes only some rows directed; "
                                 "give directed=True or False")
            self.directed |= True in are_arcs

    def _read_instance(self, instance: Instance) -> Any:
        self._read_edges(instance.edges, instance.nodes)
        self.name, self.directed = "instance", instance.directed
        self.edge_columns = {name: [values.get(edge[:2]) for edge in instance.edges]
                             for name, values in instance.edge_attributes.items()
                             if name.lower() != "weight"} | self.edge_columns
        self.node_data = [{name: values[node] for name, values in instance.node_attributes.items()
                           if node in values} for node in self.nodes]
        return vars(instance)

    def _read_edges(self, edges: Any, nodes: Iterable[Label] = ()) -> None:
        remedy = ("give a path, a generator, a graph of networkx or igraph, a sparse matrix, a "
                  "DataFrame, or edges as (u, v) or (u, v, weight)")
        if not is_collection(edges) or isinstance(edges, Mapping) and not hasattr(edges, "data"):
            raise InputError(f"a {type(edges).__name__} is not a graph; {remedy}")
        index = {node: v for v, node in enumerate(nodes)}
        thirds = []
        for edge in edges:
            if not isinstance(edge, (tuple, list)) or len(edge) not in (2, 3):
                raise InputError(f"{edge!r} is not an edge; {remedy}")
            self.tails.append(index.setdefault(edge[0], len(index)))
            self.heads.append(index.setdefault(edge[1], len(index)))
            thirds.append(edge[2] if len(edge) == 3 else None)
        self.name, self.nodes = "edge list", list(index)
        if any(isinstance(third, dict) for third in thirds):
            self.edge_data = [third if isinstance(third, dict) else _NO_DATA if third is None
                              else {"weight": third} for third in thirds]
        elif any(third is not None for third in thirds):
            self.edge_columns = {"weight": thirds}

    def _edge_mappings(self) -> list[Mapping[Any, Any]]:
        if not self.edge_columns:
            return self.edge_data or [_NO_DATA] * len(self.tails)
        return [dict(zip(self.edge_columns, values)) for values in zip(*self.edge_columns.values())]

    def _weight_option(self, weight: Any) -> str | None:
        """Returns the value of --weight. Weights that no option can name become a column."""
        if weight is BY_RULE:
            return None
        if weight is None:
            return "unit"
        if isinstance(weight, str):
            # As in networkx, the name 'weight' suits a graph without weights too.
            keys = (key for data in (self.edge_columns, *self.edge_data) for key in data)
            is_absent = weight == "weight" and not any(str(key).lower() == weight for key in keys)
            return "unit" if is_absent else weight
        if callable(weight):
            weights = [weight(self.nodes[u], self.nodes[v], data)
                       for u, v, data in zip(self.tails, self.heads, self._edge_mappings())]
            if any(value is None for value in weights):
                raise InputError("the weight function returned None; remove such edges first")
        elif any(weight in data for data in self.edge_data):
            weights = [data.get(weight) for data in self.edge_data]
        else:
            return str(weight)
        self.edge_columns["weight"] = weights
        return "weight"

    def place_of(self, node: Label, role: str) -> int:
        try:
            return self.index[node]
        except (KeyError, TypeError):
            raise InputError(f"the {role} {node!r} is not in the graph; give one of its nodes, "
                             f"such as {self.nodes[0]!r}") from None

    def pose(self, demands: Mapping[str, Any]) -> None:
        """Takes the terminals, pairs, groups and root that `demands` has, by their labels."""
        def listed(nodes: Any, role: str) -> list[int]:
            if not is_collection(nodes):
                raise InputError(f"{nodes!r} is not a list of nodes; give each {role} in a list")
            places = [self.place_of(node, role) for node in nodes]
            # A set's order changes from one process to the next.
            return sorted(places) if isinstance(nodes, (set, frozenset)) else places

        if "terminals" in demands or "pairs" in demands:
            self.terminals, self.pairs, self.keeps_marked_terminals = [], [], False
        if "terminals" in demands:
            self.terminals = listed(demands["terminals"], "terminal")
        for pair in demands.get("pairs", ()):
            ends = listed(pair, "end of a pair")
            if len(ends) != 2:
                raise InputError(f"{pair!r} is not a pair; give two nodes")
            self.pairs.append((ends[0], ends[1]))
        if isinstance(demands.get("pairs"), (set, frozenset)):
            self.pairs.sort()
        if "groups" in demands:
            self.groups = [listed(group, "member of a group") for group in demands["groups"]]
        if not all(self.groups):
            raise InputError("a group is empty; give each at least one node")
        if demands.get("root") is not None:
            self.root = self.place_of(demands["root"], "root")

    def node_link_text(self) -> str:
        """A JSON file that gives the same instance, if it is read with the option `weight`."""
        return _core.node_link_text(self)
