"""Many tasks at a node, and the sleeping model."""

import operator
import runpy
import traceback
from pathlib import Path

import congest
import networkx as nx
import pytest
from congest import ModelViolation, RunError

EXAMPLES = Path(__file__).absolute().parents[3] / "examples" / "python"


def example(file, name):
    return runpy.run_path(str(EXAMPLES / file))[name]


async def mixed(node):
    """Uses blocks, reals, negative words, random numbers and a doze."""
    tree = await congest.build_bfs_tree(node)
    ports = await congest.gkp_mst(node, tree, await congest.meet_neighbours(node))
    total = await congest.aggregate(node, tree, congest.Float32(node.degree),
                                    lambda a, b: congest.Float32(a + b))
    await node.doze_until(node.round + node.random.randrange(2))
    node.send_all(3, -node.id)
    await node.next_round()
    node.set_value(total + node.round + sum(message[0] for message in node.inbox))
    node.mark(ports)


@pytest.mark.parametrize("seed", range(6))
def test_a_protocol_gives_the_same_alone_and_inside_a_task(seed):
    async def inside(node):
        await congest.together(node, [5], lambda own, key: mixed(own if seed % 2 else node))

    graph = f"gnm:n={10 + 5 * seed},weights=1..9"
    alone = congest.simulate(mixed, graph, seed=seed)
    within = congest.simulate(inside, graph, seed=seed, bandwidth=7)
    assert (within.values, within.solution) == (alone.values, alone.solution)
    assert (within.rounds, within.messages) == (alone.rounds + 1, alone.messages)
    signs = 2 * alone.edges  # The key of a message with a negative word pays for a sign too.
    assert within.bits == alone.bits + alone.messages * (alone.word_bits + 2) + signs


def test_blocks_side_by_side_keep_their_own_forms():
    async def both(node):
        tree = await congest.build_bfs_tree(node)
        count, (least, most), nested = await congest.side_by_side(
            node, lambda _: congest.aggregate(node, tree, 1, operator.add),
            lambda own: congest.aggregate(own, tree, (node.id, node.id),
                                          lambda a, b: (min(a[0], b[0]), max(a[1], b[1]))),
            lambda own: congest.together(own, [2, 1], lambda at, key: congest.broadcast(
                at, tree, 10 * key)))
        assert (count, least, most, list(nested.items())) == (12, 1, 12, [(1, 10), (2, 20)])
        node.set_value(await congest.aggregate(node, tree, 1, operator.add))

    for settings in ({}, {"delay": "1..3"}):
        assert set(congest.simulate(both, "cycle:n=12", **settings).values.values()) == {12}


@pytest.mark.parametrize("synchrony", ["timeouts", "none"])
def test_queued_tasks_end_when_the_network_is_silent(synchrony):
    async def relax(node, source):
        hops = 0 if source == node.id else None
        while True:
            if hops is not None:
                node.set_entry(source, hops)
                node.send_all(1, hops)
            known = hops
            while hops == known:
                await node.next_mail()
                hops = min([m[0] + 1 for m in node.inbox] + ([] if known is None else [known]))

    @congest.protocol(problem="all_pairs_hops")
    async def searches(node):
        tree = await congest.build_bfs_tree(node)
        assert await congest.together(node, [node.id], relax, synchrony=synchrony, tree=tree) == {}

    assert congest.simulate(searches, nx.lollipop_graph(6, 9)).verified


async def first_visit(node, source):
    """A BFS whose last messages reach neighbours that have already returned."""
    hops = 0
    if source != node.id:
        await node.next_mail()
        hops = node.inbox[0][0] + 1
    node.send_all(1, hops)
    return hops


@pytest.mark.parametrize("settings", [{}, {"delay": "1..4"}])
@pytest.mark.parametrize("synchrony", ["rounds", "timeouts", "none"])
def test_late_messages_of_tasks_do_not_reach_the_next_step(synchrony, settings):
    async def searches(node):
        hops = await congest.together(node, [1, 3], first_visit, synchrony=synchrony)
        if synchrony != "rounds":  # The nodes enter this call in different rounds.
            hops |= await congest.together(node, [6], first_visit, synchrony=synchrony)
        await node.sleep_until(50)
        assert hops == {source: abs(node.id - source) for source in hops}
        node.set_value(await congest.aggregate(node, await congest.build_bfs_tree(node), len(hops),
                                               operator.add))

    run = congest.simulate(searches, "path:n=6", **settings)
    assert set(run.values.values()) == {12 if synchrony == "rounds" else 18}


def test_a_plain_message_to_a_node_inside_together_is_refused():
    async def hasty(node):
        await congest.together(node, [1], first_visit)
        node.send_all(1, 1, 0)

    with pytest.raises(ModelViolation, match="not sent by a task.*option tree or rounds"):
        congest.simulate(hasty, "path:n=4")


def test_the_example_of_random_delays():
    k_bfs = example("random_delays.py", "k_bfs")
    run = congest.simulate(k_bfs, "grid:n=100", terminals=20)
    assert run.verified
    assert run.tables == congest.simulate("multi-bfs", "grid:n=100", terminals=20).tables
    assert congest.audit(k_bfs, "grid:n=16", terminals=5).passed
    congest.replay(k_bfs, "grid:n=16", terminals=5).save("replay.html")
    assert "searches" in Path("replay.html").read_text()


def test_the_example_of_sleeping():
    sleeping_mis = example("sleeping.py", "sleeping_mis")
    settings = {"ids": "shuffled", "loads": True}
    run = congest.simulate(sleeping_mis, "gnm:n=200", **settings)
    assert run.verified
    assert run.values == congest.simulate("mis-sleeping", "gnm:n=200", **settings).values
    assert run.max_awake_rounds == run.mean_awake_rounds == 1 + 2 * 8
    assert congest.audit(sleeping_mis, "gnm:n=20").passed


async def greet(node, key):
    node.send_all(1, *range(key))
    await node.next_round()


async def forget(node, key):
    node.next_round()


async def forget_together(node):
    congest.together(node, [1], greet)


@pytest.mark.parametrize("call, error, message", [
    (lambda node: congest.together(node, [6], greet), ModelViolation, "task 6.*key takes a word"),
    (lambda node: congest.together(node, [1, 2], greet, stretch=1), ModelViolation, "stretch is 1"),
    (lambda node: congest.together(node, [1], greet, synchrony="none"), ModelViolation,
     "together declares synchrony='none'"),
    (lambda node: congest.together(node, [1], greet, synchrony="queues"), ValueError, "timeouts"),
    (lambda node: congest.together(node, [-1], greet), ValueError, "a key"),
    (lambda node: congest.together(node, ["a"], greet), TypeError, "a key"),
    (lambda node: congest.together(node, [1], forget), RunError, "without await"),
    (lambda node: congest.side_by_side(node, 5), TypeError, "functions of the node"),
    (lambda node: congest.side_by_side(node, lambda _: 5), TypeError, "async function"),
    (forget_together, RunError, "without await"),
])
def test_mistakes_are_named(call, error, message):
    async def mistaken(node):
        await call(node)

    with pytest.raises(error, match=message):
        congest.simulate(mistaken, "path:n=3")


def test_an_exception_in_a_task_keeps_its_traceback():
    async def divide(node, key):
        await node.next_round()
        return 1 / key

    async def outer(node):
        await congest.together(node, [1, 0, 2], divide)

    with pytest.raises(ZeroDivisionError) as caught:
        congest.simulate(outer, "path:n=3")
    assert [frame.name for frame in traceback.extract_tb(caught.tb)][-1] == "divide"


def test_restarts_allow_only_one_call():
    async def count_mail(node, rounds):
        heard = 0
        for _ in range(rounds):
            node.send_all(1)
            await node.next_round()
            heard += len(node.inbox)
            node.set_value(heard)

    def in_calls_of(rounds):
        async def repeat(node):
            while True:
                await congest.together(node, [1], lambda node, _: count_mail(node, rounds),
                                       synchrony="timeouts")
        return congest.simulate(repeat, "path:n=2", run_for=50, crash_nodes={2: 20},
                                restart_after=0)

    assert in_calls_of(100).values == {1: 49, 2: 30}
    with pytest.raises(congest.InputError, match="a second time"):
        in_calls_of(5)
