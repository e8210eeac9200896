"""Mistakes are named, and nothing crashes the interpreter."""

import asyncio
import gc
import operator
import random
import signal
import threading
import time
import traceback
import weakref

import congest
import pytest
from congest import InputError, ModelViolation, RunError


async def helper(node):
    await node.next_round()


@pytest.mark.parametrize("act, error, message", [
    (lambda node: (node.send_all(1), node.send(0, 1)), ModelViolation, "second message"),
    (lambda node: node.send_all(1, list(range(7))), ModelViolation, "7 words"),
    (lambda node: node.send_all(1, 2 ** 40), ModelViolation, "congest.Wide"),
    (lambda node: node.send_all(1, 2 ** 64), ModelViolation, "congest.Wide"),
    (lambda node: node.send_all(1, congest.Wide(2 ** 64, 2)), ModelViolation, "more words"),
    (lambda node: node.send(5, 1), ModelViolation, "port 5"),
    (lambda node: node.send(None, 1), ModelViolation, "port None"),
    (lambda node: node.mark([10 ** 9]), ModelViolation, "degree"),
    (lambda node: node.max_degree, ModelViolation, r"inputs=\['max_degree'\]"),
    (lambda node: node.input("x"), ModelViolation, r"inputs=\['node.x'\]"),
    (lambda node: (node.halt(), node.degree, node.round), ModelViolation, "after halting"),
    (lambda node: node.send_all(1, "text"), TypeError, "cannot be sent"),
    (lambda node: node.send_all(1, None), TypeError, "cannot be sent"),
    (lambda node: node.send_all(300), ValueError, "tag"),
    (lambda node: node.send(0), TypeError, r"node.send\(port, tag"),
    (lambda node: node.mark([False]), TypeError, "True or False"),
    (lambda node: node.send(-1, 1), ValueError, "port"),
    (lambda node: node.report_sum("x", 2 ** 53 + 1), RunError, "exactly"),
    (lambda node: node.report_sum("x", 2 ** 52), RunError, "exactly"),
    (lambda node: node.report_min("x", -2 ** 70), RunError, "exactly"),
    (lambda node: node.set_entry(1, 2 ** 53 + 1), ModelViolation, "below 2"),
    (lambda node: node.set_value(-2 ** 53 - 1), ValueError, "at least"),
    (lambda node: node.send_all(1, congest.Float32(1e39)), ValueError, "too large"),
    (lambda node: node.random.seed(1), TypeError, "seed="),
    (lambda node: node.next_round(), RunError, r"next_round\(\) without await"),
    (lambda node: congest.build_bfs_tree(node), RunError, r"build_bfs_tree\(\) without await"),
    (helper, RunError, r"node 1 in round 1.*helper\(\) without await")])
def test_a_bad_call(act, error, message):
    async def protocol(node):
        act(node)

    with pytest.raises(error, match=message):
        congest.simulate(protocol, "path:n=3")


@pytest.mark.parametrize("awaited, error, message", [
    (lambda node, tree: asyncio.sleep(0), RunError, "asyncio"),
    (lambda node, tree: asyncio.sleep(1), RunError, "asyncio"),
    (lambda node, tree: node.next_mail(), RunError, "node"),
    (lambda node, tree: congest.broadcast(node, None, 1), TypeError, "Tree"),
    (lambda node, tree: congest.broadcast(node, tree, 1 if node.is_root else None),
     ModelViolation, "same form"),
    (lambda node, tree: congest.aggregate(node, tree, 1, operator.truediv), TypeError, "form"),
    (lambda node, tree: congest.aggregate(node, tree, 1, lambda *_: {}[0]), KeyError, "0"),
    (lambda node, tree: congest.route_down(node, tree, [(9, 1)], print),
     ModelViolation, "address 9"),
    (lambda node, tree: congest.until_quiet(node, tree, node.next_round), ModelViolation, "callb"),
    (lambda node, tree: congest.gkp_mst(node, tree, []), TypeError, "meet_neighbours")])
def test_a_bad_await(awaited, error, message):
    async def protocol(node):
        await awaited(node, await congest.build_bfs_tree(node))

    with pytest.raises(error, match=message):
        congest.simulate(protocol, "path:n=3")


def test_an_exception_keeps_its_traceback_node_and_round():
    async def broken(node):
        await helper(node)
        if node.id == 2:
            raise KeyError("mine")

    for model in ({}, {"loss": 0.5}, {"delay": (1, 3)}):
        with pytest.raises(KeyError) as caught:
            congest.simulate(broken, [("a", ("b", 1))], **model)
        shown = "".join(traceback.format_exception(caught.value))
        assert 'raise KeyError("mine")' in shown and "node ('b', 1) (ID 2) in round 2" in shown


def test_a_forgotten_await_is_named_beside_what_it_causes():
    async def hasty(node):
        while True:
            node.send_all(1)
            node.next_round()

    with pytest.raises(ModelViolation, match="second message") as caught:
        congest.simulate(hasty, "path:n=2")
    assert "did not await next_round()" in caught.value.__notes__[0]


def test_an_exception_under_faults_is_a_result():
    async def trusting(node):
        node.send_all(1)
        await node.next_round()
        node.inbox[0]

    run = congest.simulate(trusting, "path:n=2", loss=1)
    assert not run.correct and "IndexError" in run.why_incorrect
    assert run.answered is False and congest.simulate("bfs", "path:n=2", loss=1e-9).answered


def test_a_violation_cannot_be_caught():
    async def sly(node):
        try:
            node.send(9, 1)
        except ModelViolation:
            pass

    with pytest.raises(ModelViolation, match="port 9"):
        congest.simulate(sly, "path:n=2")


def test_what_is_kept_past_a_run():
    class Token:
        pass

    kept, tokens = [], []

    async def keeper(node):
        token = Token()
        tokens.append(weakref.ref(token))
        tree = await congest.build_bfs_tree(node)
        wait = congest.aggregate(node, tree, 1, lambda *_: token.missing)
        kept.append((node, node.random, wait, tree))
        try:
            await wait
        finally:
            node.phase("late")

    with pytest.raises(AttributeError):
        congest.simulate(keeper, "path:n=4")
    for node, stream, wait, tree in kept:
        assert tree.height == 3 and "Node" in repr(node)
        for use in (lambda: node.id, node.next_round, stream.random, lambda: next(wait)):
            with pytest.raises(RunError, match="outside its run"):
                use()

    async def thief(node):
        kept[0][0].send_all(1)

    with pytest.raises(ModelViolation, match="object of another node"):
        congest.simulate(thief, "path:n=2")
    gc.collect()
    assert not any(token() for token in tokens)
    with pytest.raises(TypeError):
        congest.Node()


def test_bad_declarations():
    async def value(node):
        return 0

    async def two(node, k):
        pass

    with pytest.raises(TypeError, match="set_value"):
        congest.simulate(value, "path:n=2")
    for function, declared, message in [
            (print, {}, "async def"), (two, {}, "only the node"),
            (value, {"problem": "steiner"}, "steiner_tree"),
            (value, {"inputs": ["colour"]}, "node.NAME"), (value, {"model": "radio"}, "clique")]:
        with pytest.raises(InputError, match=message):
            congest.protocol(function, **declared)


@pytest.mark.parametrize("other_draws", [False, True])
def test_shared_randomness_is_noticed_beside_another_thread(other_draws):
    stop = threading.Event()

    def other():
        while not stop.wait(0.001):
            if other_draws:
                random.random()

    def drawing(draw):
        async def protocol(node):
            time.sleep(0.005)
            draw(node)
        return protocol

    thread = threading.Thread(target=other)
    thread.start()
    try:
        assert congest.simulate(drawing(lambda node: node.random.random()), "path:n=3").rounds == 1
        for draw in (lambda _: random.random(), lambda _: random.randrange(9)):
            with pytest.raises(ModelViolation, match="node.random"):
                congest.simulate(drawing(draw), "path:n=3")
    finally:
        stop.set()
        thread.join()


async def stuck_in_a_step(node):
    while True:
        try:
            time.sleep(0.001)
        except Exception:
            pass


@pytest.mark.parametrize("model", [{}, {"loss": 0.1}, {"delay": 2}])
def test_the_time_limit_ends_an_endless_step(model):
    with pytest.raises(congest.TimeLimitError, match="node 1 in round 1"):
        congest.simulate(stuck_in_a_step, "path:n=2", time_limit=0.3, **model)
    assert congest.simulate(helper, "path:n=2", time_limit=60).rounds == 2


async def forever(node):
    while True:
        await node.next_round()


async def forever_in_a_block(node):
    tree = await congest.build_bfs_tree(node)
    await congest.until_quiet(node, tree, lambda: node.send_all(1))


@pytest.mark.parametrize("work", [
    lambda: congest.simulate("gossip", "torus:n=400", rounds=10 ** 11),
    lambda: congest.solve("steiner-exact", "hypercube:n=1024,weights=100..110", terminals=100),
    lambda: congest.simulate(forever, "path:n=9", loss=0.1, patience="unlimited"),
    lambda: congest.simulate(forever_in_a_block, "path:n=9"),
    lambda: congest.run({"topologies": ["path:n=9"], "protocols": [forever]}, quiet=True)])
def test_ctrl_c(work):
    """The timer's thread also shows that the GIL is given up."""
    timer = threading.Timer(0.3, signal.pthread_kill, (threading.get_ident(), signal.SIGINT))
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            work()
    finally:
        timer.cancel()
