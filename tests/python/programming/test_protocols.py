"""What a Python node can do. Fingerprints tie it to the C++ protocols."""

import operator
import pickle
from typing import Annotated, NamedTuple

import congest
import networkx as nx
import pytest

GRAPH = "gnm:n=40,degree=4,weights=1..9"


@congest.protocol(problem="gossip", model="broadcast", parameters={"rounds": 2})
async def gossip(node):
    least = node.id
    for _ in range(node.parameters["rounds"]):
        node.send_all(1, least, node.id)
        await node.next_round()
        least = min([least, *(message[0] for message in node.inbox)])
    node.set_value(least)


@pytest.mark.parametrize("model", [
    {}, {"model": "congest"}, {"delay": (1, 4)}, {"delay": range(1, 3), "synchronizer": "beta"},
    {"loss": 0.3}, {"crashes": "10%", "crash_rounds": (1, 3)}, {"crash_nodes": {3: 2, 7: None}},
    {"outage_links": [(1, 2)], "graph": "cycle:n=9"}, {"ids": "shuffled", "threads": 2},
    {"loads": True, "cut": [1, 2, 3]}])
def test_the_same_run_as_in_cpp(model):
    own, bundled = (congest.simulate(protocol, **{"graph": GRAPH, "rounds": 3} | model)
                    for protocol in (gossip, "gossip"))
    for field in ("fingerprint", "rounds", "bits", "values", "correct", "crashed", "cut_bits"):
        assert own.record.get(field) == bundled.record.get(field)


def test_the_summary_tells_large_values_apart():
    async def large(node):
        node.set_value(2 ** 60 + node.id)

    text = str(congest.simulate(large, "path:n=2"))
    assert f"{2 ** 60 + 1} at 1 node, {2 ** 60 + 2} at 1 node" in text


def test_numbers_of_every_kind():
    class Parcel(NamedTuple):
        count: int
        rank: Annotated[int, congest.Wide(words=9)]
        place: tuple[float, congest.Float32]
        sure: bool

    async def numbers(node):
        node.send_all(7, -5, congest.Wide(2 ** 100, 9), (0.1, congest.Float32(0.5)), True, [1, 2])
        await node.next_round()
        (message,) = node.inbox
        assert node.message_on(0, 8) is None and node.message_on(0, 7).words == message.words
        assert message.read((Parcel, [int])) == (Parcel(-5, 2 ** 100, (0.1, 0.5), True), [1, 2])
        assert len(message.words) == node.words_in(Parcel) + 2 == 19
        node.forward(0, message)
        await node.next_round()
        assert node.inbox[0].words == message.words
        node.set_value(-0.25 if node.is_root else 2 ** 64 - 1)

    run = congest.simulate(numbers, [("a", "b")], word_bits=16, bandwidth=19)
    assert run.values == {"a": -0.25, "b": 2 ** 64 - 1} and run.bits == 4 * (8 + 19 * 17)


def test_inputs_come_from_attributes():
    @congest.protocol(inputs=["node.palette", "edge.capacity", "node_weight", "directions",
                              "max_degree", "neighbour_ids"])
    async def reader(node):
        node.set_value(sum(node.input_list("palette")) + node.own_weight + node.max_degree)
        for port in node.ports:
            sign = node.has_arc_to(port) - node.has_arc_from(port)
            node.set_entry(node.neighbour_id(port), sign * node.input("capacity", port))

    graph = nx.DiGraph([("a", "b", {"capacity": 1.5}), ("c", "b", {"capacity": 4})])
    for weight, node in enumerate(graph):
        graph.add_node(node, palette={10, 20}, weight=weight)
    with pytest.warns(congest.Note):
        run = congest.simulate(reader, graph)
    assert run.values == {"a": 32, "b": 33, "c": 34}
    assert run.tables == {"a": {"b": 1.5}, "b": {"a": -1.5, "c": -4}, "c": {"b": 4}}
    del graph.nodes["c"]["palette"]
    with pytest.raises(congest.InputError, match="palette"), pytest.warns(congest.Note):
        congest.simulate(reader, graph)


def test_time_phases_and_metrics():
    async def sleeper(node):
        with node.hold_phase("all"):
            await congest.build_bfs_tree(node)
        node.phase("rest")
        await node.sleep_until(node.round)
        await node.sleep_until(100)
        await node.next_mail_or(101)
        node.wake_at(101 + node.id)
        await node.next_wake()
        for report in ("sum", "max", "min", "mean"):
            getattr(node, "report_" + report)(report, node.round)
        node.halt()

    run = congest.simulate(sleeper, "path:n=3")
    assert run.metrics == {"sum": 309, "max": 104, "min": 102, "mean": 103}
    assert [phase["name"] for phase in run.phases][-2:] == ["all", "rest"]


def test_a_protocol_without_synchrony():
    @congest.protocol(synchrony="none")
    async def twice(node):
        if node.is_root:
            node.send(node.ports, 1)
            await node.free_links()
            node.send_all_but(None, 2)
        else:
            while not node.message_on(0, 2):
                await node.next_mail()

    run = congest.simulate(twice, [(0, 1), (0, 2)], delay=5)
    assert (run.rounds, run.messages) == (7, 4) and "synchronizer" not in run.record


def test_randomness_is_the_node_s_own():
    async def draw(node):
        order = list(range(5))
        node.random.shuffle(order)
        node.set_value(node.random.randrange(2 ** 80) % 1000 + order[0] + node.random.random())

    first, again, other = (congest.simulate(draw, "path:n=9", seed=seed) for seed in (1, 1, 2))
    assert first.values == again.values != other.values and len(set(first.values.values())) == 9


def test_a_problem_of_one_s_own():
    def verify(instance, answer):
        assert answer.values == dict(instance.graph.degree), "not the degrees"
        return {"sum": sum(answer.values.values()) + instance.parameters["bonus"]}

    degrees = congest.Problem(
        "degrees", verify, parameters={"bonus": 0}, accepts_disconnected=True, has_ratio=True,
        cost=lambda instance, answer: len(answer.values), headline=lambda *_: "all counted")

    @congest.protocol(problem=degrees, parameters={"extra": congest.Parameter(0, maximum=5)},
                      round_bound=("n", lambda sizes: sizes.nodes), guarantee=2)
    async def count(node):
        node.set_value(node.degree + node.parameters["extra"])

    graph = nx.union(nx.grid_2d_graph(2, 2), nx.path_graph("ab"))
    run = congest.simulate(count, graph, bonus=100, optimum=4)
    assert run.verified and run.metrics == {"sum": 110} and "all counted" in repr(run)
    assert (run.round_bound, run.cost, run.ratio_high, run.guarantee) == (6, 6, 1.5, 2)
    with pytest.raises(congest.RunError, match="not the degrees"):
        congest.simulate(count, graph, extra=1)
    with pytest.raises(congest.RunError, match="guarantee"):
        congest.simulate(count, graph, optimum=2)
    with pytest.raises(congest.InputError, match="extra"):
        congest.simulate(count, graph, extra=6)
    strict = congest.protocol(gossip, problem="gossip", parameters={"rounds": 1},
                              verify=lambda *_: False)
    with pytest.raises(congest.RunError, match="returned False"):
        congest.simulate(strict, GRAPH)
    faulty = congest.protocol(gossip, verify=lambda *_: 1 / 0, parameters={"rounds": 1})
    with pytest.raises(ZeroDivisionError):
        congest.simulate(faulty, GRAPH, loss=0.1)


@pytest.mark.parametrize("name", ["gkp", "elkin", "pipeline"])
def test_mst_blocks(name):
    @congest.protocol(problem="spanning_tree")
    async def mst(node):
        tree = await congest.build_bfs_tree(node)
        links = await congest.meet_neighbours(node)
        return await getattr(congest, name + "_mst")(node, tree, links)

    assert congest.simulate(mst, GRAPH).fingerprint == congest.simulate(
        "mst-" + name, GRAPH).fingerprint


def test_bellman_ford_is_the_forest_and_feeds_a_steiner_tree():
    def steiner(by_hand):
        @congest.protocol(problem="steiner_tree")
        async def composed(node):
            tree = await congest.build_bfs_tree(node)
            if by_hand:
                label, parent = await congest.bellman_ford(
                    node, tree, (0, 0, node.id) if node.is_terminal else None,
                    lambda label, port: (label[0] + node.weight(port), label[1] + 1, label[2]),
                    form=(int, int, int), show=lambda label: node.show_group(label[2]))
                region = congest.Region(*label, parent)
            else:
                region = await congest.shortest_path_forest(node, tree, node.is_terminal)
            ports = await congest.gkp_mst(node, tree, await congest.reweight(node, region))
            return await congest.prune(node, tree, ports)
        return composed

    assert len({congest.simulate(protocol, GRAPH, terminals=6).fingerprint
                for protocol in (steiner(True), steiner(False), "steiner-gkp")}) == 1


def test_the_clique():
    @congest.protocol(problem="spanning_tree", model="clique")
    async def mst(node):
        own = [(node.weight(port), *sorted((node.id, node.neighbour_id(port))))
               for port in node.ports if node.has_edge(port)]
        return [node.port_to(low + high - node.id)
                for _, low, high in await congest.clique_mst(node, own) if node.id in (low, high)]

    assert congest.simulate(mst, GRAPH).fingerprint == congest.simulate(
        "mst-clique", GRAPH).fingerprint


def test_folds_and_streams():
    async def all_of_them(node):
        tree = await congest.build_bfs_tree(node)
        assert sum((await congest.exchange(node, -1.5)).values()) == -1.5 * node.degree
        assert await congest.aggregate(node, tree, True, operator.add) == 40
        below = await congest.convergecast(node, tree, (node.id, -node.id), max)
        assert await congest.broadcast(node, tree, below) == (40, -40)

        pairs = await congest.pipelined_upcast(
            node, tree, [(node.id, tree.address)], lambda item: item[0] < 30, form=(int, int))
        own = []
        routed = [(address, 2 * id) for id, address in pairs]
        assert await congest.route_down(node, tree, routed, own.append, note=len(pairs)) == 30
        assert own == ([2 * node.id] if node.id <= 30 else [])

        firsts = await congest.pipelined_upcast(
            node, tree, [node.id], filter=congest.FirstOfItsKind(lambda id: id % 7))
        heard = []
        await congest.stream_down(node, tree, firsts, heard.append)
        node.set_value(heard == [1, 2, 3, 4, 5, 6, 7])

    assert set(congest.simulate(all_of_them, GRAPH, word_bits=16).values.values()) == {1}


def test_kruskal_by_upcast_and_by_fragments():
    async def weigh(node):
        tree = await congest.build_bfs_tree(node)
        links = await congest.meet_neighbours(node)
        edges = [(link.weight, node.id, link.neighbour) for link in links]
        kept = await congest.pipelined_upcast(node, tree, edges, form=congest.EdgeKey,
                                              filter=congest.ClosesNoCycle())
        node.set_value(await congest.broadcast(node, tree, sum(edge[0] for edge in kept)))
        ports = await congest.ghs_mst(node, tree, list(links))
        fragment = await congest.controlled_ghs(node, links, 6)
        assert fragment.tree.ports <= ports
        for port, theirs in (await congest.exchange(node, fragment.id)).items():
            assert links[port].weight is None or links[port].fragment == theirs
        return ports

    run = congest.simulate(weigh, GRAPH)
    best = nx.minimum_spanning_tree(congest.load(GRAPH).graph).size("weight")
    assert set(run.values.values()) == {best} == {run.cost}


def test_an_mst_that_ghs_begins():
    @congest.protocol(problem="spanning_tree")
    async def mst(node):
        tree = await congest.build_bfs_tree(node)
        links = await congest.meet_neighbours(node)
        partial = await congest.ghs_until(node, links, node.round + 12)
        node.report_sum("early", len(partial.ports))
        return await congest.complete_mst(node, tree, links, *partial)

    run = congest.simulate(mst, GRAPH)
    assert run.verified and 0 < run.metrics["early"] < 2 * 39


def test_until_quiet():
    async def least(node):
        best = None

        def react():
            nonlocal best
            offer = min([node.id, *(m[0] for m in node.inbox if m.tag == 1)])
            if best is None or offer < best:
                best = offer
                node.send_all(1, best)

        await congest.until_quiet(node, await congest.build_bfs_tree(node), react)
        node.set_value(best)

    assert set(congest.simulate(least, "path:n=31", root=16).values.values()) == {1}


def test_least_element_lists():
    async def lists(node):
        tree = await congest.build_bfs_tree(node)
        for element in await congest.least_element_lists(node, tree, node.id):
            node.set_entry(element.id, element.distance)

    graph = congest.load(GRAPH).graph
    for v, table in congest.simulate(lists, GRAPH).tables.items():
        far = nx.single_source_dijkstra_path_length(graph, v)
        assert table == {u: far[u] for u in graph if all(far[w] > far[u] for w in range(1, u))}


@pytest.mark.parametrize("k", [2, None])
def test_nearest_sources(k):
    async def nearest(node):
        tree = await congest.build_bfs_tree(node)
        for way in await congest.nearest_sources(node, tree, node.id <= 5, k):
            node.set_entry(way.source, way.distance)

    graph = congest.load(GRAPH).graph
    for v, table in congest.simulate(nearest, GRAPH).tables.items():
        far = nx.single_source_dijkstra_path_length(graph, v)
        assert sorted(table.values()) == sorted(far[u] for u in range(1, 6))[:k]
        assert all(far[u] == distance for u, distance in table.items())


@pytest.mark.parametrize("skeleton_after", [1, None])
def test_the_skeleton_and_pruning_by_fragments_give_the_tree_of_gkp(skeleton_after):
    @congest.protocol(problem="steiner_tree")
    async def steiner(node):
        tree = await congest.build_bfs_tree(node)
        forest = await congest.skeleton_forest(node, tree, node.is_terminal, skeleton_after)
        assert forest.sources == 2 and forest.depth == 195
        links = await congest.reweight(node, forest.region)
        spanning = await congest.gkp_mst(node, tree, links)
        return await congest.prune_by_fragments(node, tree, spanning)

    ours, gkp = (congest.simulate(protocol, "hub-path:n=300", terminal_nodes=[2, 105])
                 for protocol in (steiner, "steiner-gkp"))
    assert ours.cost == gkp.cost and ours.metrics["skeleton_passes"] >= 1


@congest.protocol(parameters={"k": 2}, verify=lambda instance, answer: {"seen": 1})
async def at_the_top(node):
    node.set_value(node.parameters["k"])


def test_a_protocol_can_be_pickled():
    copy = pickle.loads(pickle.dumps(at_the_top))
    run = congest.simulate(copy, "path:n=2", k=5)
    assert list(run.values.values()) == [5, 5] and run.metrics == {"seen": 1}
