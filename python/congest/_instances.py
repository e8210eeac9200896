"""A loaded graph and an answer on it, in the user's own labels."""

from __future__ import annotations

import dataclasses
import functools
import importlib
from collections.abc import Hashable, Mapping
from typing import Any

from ._errors import WrongAnswer

Label = Any
"""A node as the user knows it: any hashable."""

Labels = Mapping[Hashable, Label]
"""Maps the engine's name of a node to the user's label, where the two differ."""


def optional(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if error.name != module:
            raise
        raise ImportError(f"this needs {module}; install it with 'pip install {module}'") from None


@dataclasses.dataclass(repr=False)
class Instance:
    """A graph with its demands. Weights are in the input's units."""

    nodes: list[Label]
    edges: list[tuple[Label, Label, float]]
    directed: bool
    terminals: list[Label]
    root: Label | None
    pairs: list[tuple[Label, Label]]
    groups: list[list[Label]]
    node_attributes: dict[str, dict[Label, Any]]
    """By name: the protocol's declared inputs, and weight, max_children and pos where present."""
    edge_attributes: dict[str, dict[tuple[Label, Label], Any]]
    weight_scale: int
    """A node sees each weight times this power of ten."""
    parameters: dict[str, Any] = dataclasses.field(default_factory=dict)
    """The run's parameters, for a Problem's verifier."""

    @functools.cached_property
    def graph(self) -> Any:
        """The result of to_networkx(), which is computed only once."""
        return self.to_networkx()

    def to_networkx(self) -> Any:
        """A Graph or DiGraph. Its `graph` dict holds the terminals, root, pairs and groups."""
        nx = optional("networkx")
        graph = nx.DiGraph() if self.directed else nx.Graph()
        graph.add_nodes_from(self.nodes)
        graph.add_edges_from(edge[:2] for edge in self.edges)
        for name, of_nodes in self.node_attributes.items():
            nx.set_node_attributes(graph, of_nodes, name)
        for name, of_edges in self.edge_attributes.items():
            nx.set_edge_attributes(graph, of_edges, name)
        graph.add_weighted_edges_from(self.edges)
        for name in ("terminals", "pairs", "groups"):
            if getattr(self, name):
                graph.graph[name] = list(getattr(self, name))
        if self.root is not None:
            graph.graph["root"] = self.root
        return graph

    def __repr__(self) -> str:
        return (f"<congest.Instance with {len(self.nodes)} nodes, {len(self.edges)} "
                f"{'arcs' if self.directed else 'edges'} and {len(self.terminals)} terminals>")


@dataclasses.dataclass
class Answer:
    """What the nodes have output, for a verifier. A node that gave no value is not in `values`."""

    edges: list[tuple[Label, Label]]
    values: dict[Label, Any]
    tables: dict[Label, dict[Label, Any]]
    ids: dict[Label, int]
    outputs: dict[str, dict[Label, Any]] = dataclasses.field(default_factory=dict)
    """By name, what each node gave to set_output()."""


def index_at_fault(error: WrongAnswer, instance: Instance) -> None:
    """Tells the engine which nodes and edges the error names."""
    unknown = 2 ** 32 - 1
    nodes = {node: v for v, node in enumerate(instance.nodes)}
    edges = {(u, v): e for e, (u, v, _) in enumerate(instance.edges)}
    if not instance.directed:
        edges |= {(v, u): e for (u, v), e in edges.items()}
    error._node_indices = [nodes.get(node, unknown) for node in error.nodes]
    error._edge_indices = [edges.get(edge, unknown) for edge in error.edges]
