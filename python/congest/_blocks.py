"""The building blocks. They run in C++, and their rounds and messages count.

All nodes must enter a block in the same round. Below, h is the tree's height, and b the number of
items that fit in a message. Received values are read in the form of the node's own value, unless
`form` is given. On a Cluster and on parts, a value may be None, which a fold skips. Such a node
must give `form`.
"""

from __future__ import annotations

import typing
from collections.abc import Awaitable, Callable, Iterable
from typing import Any, TypeVar

from ._core import Node
from ._options import typed_options
from ._structures import (BundledOutput, Cluster, EdgeKey, Fragment, Labelled, LeastElement, Link,
                          MeasuredForest, PartialMst, Region, Tree, TreeLinks)

T = TypeVar("T")
Item = TypeVar("Item")


class Filter(typing.Protocol):
    def allows(self, item: Any) -> bool: ...
    def add(self, item: Any) -> None: ...


def _start(node: Node, name: str, *arguments: Any) -> Awaitable[Any]:
    if not isinstance(node, Node):
        raise TypeError(f"{name}() takes the node first, and not {node!r}")
    return node._block(name, arguments)


def build_bfs_tree(node: Node) -> Awaitable[Tree]:
    """Builds the BFS tree on which the other blocks run. 3h + 2 rounds.

    Elects the root if the protocol has the parameter elect_root and its value is true.
    """
    return _start(node, "build_bfs_tree")


def exchange(node: Node, value: T, hear: Callable[[int, T], object] | None = None, *,
             form: Any = None) -> Awaitable[dict[int, T]]:
    """Sends `value` to all neighbours. Returns their values by port. 1 round.

    Also calls hear(port, their_value) for each neighbour.
    """
    return _start(node, "exchange", value, form, hear)


def _on(tree: object, name: str) -> str:
    return f"{name} in clusters" if isinstance(tree, Cluster) else name


def convergecast(node: Node, tree: Tree | TreeLinks | Cluster, value: T,
                 combine: Callable[[Any, Any], Any], *, form: Any = None) -> Awaitable[T]:
    """The values of the node's subtree, folded by `combine`. h rounds.

    Except on a Cluster, nodes return at different times, so the next block must be one that the
    root starts, such as broadcast.
    """
    return _start(node, _on(tree, "convergecast"), tree, value, form, combine)


def broadcast(node: Node, tree: Tree | Cluster, value: T, *, form: Any = None) -> Awaitable[T]:
    """The root's `value`, in one common round. h rounds.

    On a Tree, a node may enter at any time before the value reaches it.
    """
    return _start(node, _on(tree, "broadcast"), tree, value, form, None)


def aggregate(node: Node, tree: Tree | Cluster, value: T, combine: Callable[[Any, Any], Any], *,
              form: Any = None) -> Awaitable[T]:
    """The values of all the tree's nodes, folded by `combine`, in one common round. 2h rounds."""
    return _start(node, _on(tree, "aggregate"), tree, value, form, combine)


def form_clusters(node: Node, parent: int | None, height: int | Tree) -> Awaitable[Cluster]:
    """Makes clusters of a forest in which each node knows only its parent's port, or None.

    `height` is a bound on all the trees' heights, and the block takes height + 1 rounds. If you
    give the BFS tree instead, the block measures the greatest height, in O(D) more rounds.
    """
    return _start(node, "form_clusters", parent, height)


def cluster_step(node: Node, cluster: Cluster, value: Any, combine: Callable[[Any, Any], Any],
                 hear: Callable[[int, Any], Any] | None = None, *, form: Any = None,
                 heard_form: Any = None) -> Awaitable[Any]:
    """One round of the graph whose nodes are the clusters. 2h + 1 rounds.

    Each node sends `value`, unless it is None, on its boundary. Returns the fold of all that the
    cluster has heard, once for each link, or None. If `hear` is given, hear(port, their_value) is
    folded instead of the value. If its result has another form, give `heard_form`.
    """
    return _start(node, "cluster_step", cluster, value, form, combine, hear, heard_form)


def partwise_aggregate(node: Node, tree: Tree, part: int, value: T,
                       combine: Callable[[Any, Any], Any], *, form: Any = None) -> Awaitable[T]:
    """The values of all nodes with the same `part`, folded by `combine`. O(D + sqrt(n)) rounds.

    Each part must be connected, and a value must fit in a message with one more word.
    """
    return _start(node, "partwise_aggregate", tree, part, value, form, combine)


def run_bundled(node: Node, name: str, end: Tree | int, /,
                **parameters: Any) -> Awaitable[BundledOutput]:
    """Runs a bundled protocol as one step. Its output is returned, and not put into the answer.

    With the BFS tree as `end`, all nodes return at most 2h + 1 rounds after the last has halted.
    With a number, it takes that many rounds, and the run fails if the protocol needs more.
    """
    if not isinstance(name, str):
        raise TypeError("run_bundled() takes a name; await a protocol of your own as own(node)")
    return _start(node, "run_bundled", name, end, typed_options(parameters))


def pipelined_upcast(node: Node, tree: Tree, items: Iterable[Item],
                     take: Callable[[Item], bool | None] | None = None, *, form: Any = int,
                     filter: Filter | None = None) -> Awaitable[list[Item]]:
    """Brings all f items to the root in increasing order, and returns them. h + f / b rounds.

    The root calls take(item) on each, and stops if that returns False. A node forwards only the
    items that its `filter` allows after the earlier ones. The filter must describe a matroid, as
    ClosesNoCycle and FirstOfItsKind do. The next block must be broadcast, stream_down or
    route_down.
    """
    return _start(node, "pipelined_upcast", tree, items, form, take, filter)


def stream_down(node: Node, tree: Tree, items: Iterable[Item], deliver: Callable[[Item], object], *,
                form: Any = int, note: Any = None, note_form: Any = None) -> Awaitable[Any]:
    """Calls deliver(item) at every node for each of the root's f items. h + f / b + 1 rounds.

    Returns the root's `note`, in one common round.
    """
    return _start(node, "stream_down", tree, items, form, note, note_form, deliver)


def route_down(node: Node, tree: Tree, items: Iterable[tuple[int, Item]],
               deliver: Callable[[Item], object], *, form: Any = int, note: Any = None,
               note_form: Any = None) -> Awaitable[Any]:
    """Like stream_down, but delivers each of the root's (address, item) only at that address."""
    return _start(node, "route_down", tree, items, form, note, note_form, deliver)


def until_quiet(node: Node, tree: Tree, react: Callable[[], object]) -> Awaitable[None]:
    """Calls react() now and whenever the node wakes, until the whole network is silent.

    After its first call, react may send only in answer to its own kind of mail, or to a timer that
    it has set with wake_at. It must skip tags that it does not know. Adds at most 3h + 1 rounds.
    """
    return _start(node, "until_quiet", tree, react)


def bellman_ford(node: Node, tree: Tree, source: T | None, extend: Callable[[T, int], T | None], *,
                 form: Any = int, show: Callable[[T], object] | None = None,
                 onward: Iterable[int] | None = None) -> Awaitable[Labelled]:
    """Each node keeps the least extend(neighbour's label, port). O(S + D) rounds.

    `source` is a source's own label, and None elsewhere. Labels must strictly grow along a path,
    for example by counting hops. extend may return None to refuse a label. The node sends only on
    the ports `onward`, such as node.arcs_out. show(label) is called on each change.
    """
    return _start(node, "bellman_ford", tree, source, form, extend, show, onward)


def shortest_path_forest(node: Node, tree: Tree, is_source: bool) -> Awaitable[Region]:
    """Each node joins its nearest source. O(S + D) rounds."""
    return _start(node, "shortest_path_forest", tree, is_source)


def least_element_lists(node: Node, tree: Tree,
                        rank: int | None = None) -> Awaitable[list[LeastElement]]:
    """The nodes that are nearer than every node of lower rank, nearest first.

    Ranks are random unless given. With random ranks it takes O(S log n) rounds. Needs 4 words.
    """
    return _start(node, "least_element_lists", tree, rank)


def nearest_sources(node: Node, tree: Tree, is_source: bool,
                    k: int | None = None) -> Awaitable[list[Region]]:
    """The node's paths to its k nearest sources, or to all, nearest first. O(kS + D) rounds."""
    return _start(node, "nearest_sources", tree, is_source, k)


def skeleton_forest(node: Node, tree: Tree, is_source: bool,
                    skeleton_after: int | None = None) -> Awaitable[MeasuredForest]:
    """The regions of shortest_path_forest, with long paths crossed on a random skeleton.

    The skeleton is built after `skeleton_after` rounds of Bellman-Ford, by default 8 (sqrt(n) + h).
    Needs 6 words.
    """
    return _start(node, "skeleton_forest", tree, is_source, skeleton_after)


def prune_by_fragments(node: Node, tree: Tree, ports: Iterable[int],
                       stays: bool | None = None) -> Awaitable[set[int]]:
    """Like prune, for `ports` that form no cycle. O(D + sqrt(n) log* n) rounds."""
    return _start(node, "prune_by_fragments", tree, ports,
                  node.is_terminal if stays is None else stays)


def meet_neighbours(node: Node) -> Awaitable[list[Link]]:
    """A Link for each port, with the network's own weights. 1 round."""
    return _start(node, "meet_neighbours")


def reweight(node: Node, region: Region) -> Awaitable[list[Link]]:
    """Links whose MST is the forest plus an MST of the sources' distance graph. 1 round."""
    return _start(node, "reweight", region)


def gkp_mst(node: Node, tree: Tree, links: list[Link], k: int | None = None) -> Awaitable[set[int]]:
    """The node's ports in the minimum spanning forest. O(D + sqrt(n) log* n) rounds.

    Fragments grow to k nodes, by default sqrt(n). Like each MST block, it closes links in `links`.
    """
    return _start(node, "gkp_mst", tree, links, k or 0)


def pipeline_mst(node: Node, tree: Tree, links: list[Link]) -> Awaitable[set[int]]:
    """Like gkp_mst, but uses only the pipeline. O(D + n) rounds."""
    return _start(node, "pipeline_mst", tree, links)


def elkin_mst(node: Node, tree: Tree, links: list[Link],
              k: int | None = None) -> Awaitable[set[int]]:
    """Like gkp_mst. O((D + sqrt(n)) log n) rounds and O(m log n + n log n log* n) messages."""
    return _start(node, "elkin_mst", tree, links, k or 0)


def ghs_mst(node: Node, tree: Tree, links: list[Link]) -> Awaitable[set[int]]:
    """Like gkp_mst. O(n log n) rounds and O(m + n log n) messages."""
    return _start(node, "ghs_mst", tree, links)


def controlled_ghs(node: Node, links: list[Link], k: int) -> Awaitable[Fragment]:
    """An MST fragment of more than k / 2 nodes and depth O(k). O(k log* n) rounds."""
    return _start(node, "controlled_ghs", links, k)


def ghs_until(node: Node, links: list[Link], end: int) -> Awaitable[PartialMst]:
    """Runs GHS until round `end`. Returns two rounds later."""
    return _start(node, "ghs_until", links, end)


def complete_mst(node: Node, tree: Tree, links: list[Link], fragment: int,
                 ports: Iterable[int]) -> Awaitable[set[int]]:
    """Joins the f fragments that controlled_ghs or ghs_until left. O(D + f) rounds.

    For fragments of your own, each open link's `fragment` must name the fragment at its far end.
    """
    return _start(node, "complete_mst", tree, links, fragment, ports)


def clique_mst(node: Node, edges: Iterable[tuple[int, int, int]]) -> Awaitable[list[EdgeKey]]:
    """In the clique, the whole minimum spanning forest of all nodes' own edges.

    Both ends must give the same (weight, low ID, high ID). O(log log n) rounds.
    """
    return _start(node, "clique_mst", edges)


@typing.overload
def prune(node: Node, tree: Tree, ports: Iterable[int], stays: bool | None = None,
          give_up: int | None = None) -> Awaitable[set[int]]: ...


@typing.overload
def prune(node: Node, tree: Tree, *, parent: int | None,
          stays: bool | None = None) -> Awaitable[TreeLinks]: ...


def prune(node: Node, tree: Tree, ports: Any = ..., stays: bool | None = None,
          give_up: int | None = None, *, parent: Any = ...) -> Awaitable[Any]:
    """Repeatedly removes leaves from the tree of `ports`, except nodes where `stays` is true.

    By default, terminals stay. Stops after round `give_up`.
    Takes the rounds of the longest removed path, plus O(D).

    Instead of `ports`, you may give the port of the node's `parent`, or None. The block then keeps
    the path from each staying node to its root, and returns a TreeLinks.
    """
    if (ports is ...) == (parent is ...) or (ports is ... and give_up is not None):
        raise TypeError("prune() takes either the tree's ports, or parent= without give_up")
    stays = node.is_terminal if stays is None else stays
    if ports is ...:
        return _start(node, "prune by parents", tree, parent, stays)
    return _start(node, "prune", tree, ports, stays, give_up)
