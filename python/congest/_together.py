"""Many tasks at one node. Their queues and their schedule are in C++."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Iterable
from typing import Any, TypeVar

from ._blocks import _start
from ._core import Node
from ._structures import Tree

T = TypeVar("T")


def together(node: Node, keys: Iterable[int], task: Callable[[Node, int], Awaitable[T]], *,
             synchrony: str = "rounds", stretch: int | None = None, count: int | None = None,
             rounds: int | None = None, tree: Tree | None = None) -> Awaitable[dict[int, T]]:
    """Runs task(node, key) for each key, and returns their results by key.

    Each task has its own inbox, timer and round numbers. It talks only to the neighbours' tasks
    with the same key, in the same call. Its messages wait in a queue for each link, and the key
    takes one word of each message.

    One round of the tasks takes `stretch` real rounds, by default the number of tasks. If a link
    has more messages than that, the run fails with synchrony="rounds", and the extra messages
    arrive late with "timeouts". With "none", tasks have no rounds and get each message on arrival.

    By default, all nodes must give the same keys, and the call ends when the node's tasks have
    returned. It can instead end when `count` tasks have returned at this node, after `rounds`
    rounds of the tasks, or when until_quiet on `tree` finds that the network is silent. With one
    of these three options, a message with a new key starts a task for that key.
    """
    return _start(node, "together", list(keys), task, synchrony, stretch, count, rounds, tree)


def side_by_side(node: Node,
                 *tasks: Callable[[Node], Awaitable[Any]]) -> Awaitable[tuple[Any, ...]]:
    """Runs each task(node) in lockstep, with the keys 0, 1 and so on. Returns their results."""
    if not all(map(callable, tasks)):
        raise TypeError("side_by_side() takes functions of the node, such as "
                        "lambda node: congest.broadcast(node, tree, value)")
    return _start(node, "side_by_side", *tasks)
