"""Maps, and the pages as a person uses them: by keyboard, by touch and with Back."""

import itertools
import json
import re
import shlex
import subprocess
import sys
from collections import Counter
from pathlib import Path

import congest
import networkx as nx
import pytest
from browser import Browser

pytestmark = pytest.mark.filterwarnings("ignore::congest.Note")

GRID = "grid:n=36,weights=10..99"
CITIES = {"Berlin": (13.4, 52.5), "Hamburg": (10.0, 53.6), "Köln": (7.0, 50.9),
          "München": (11.6, 48.1), "Leipzig": (12.4, 51.3), "Exchange": None}
ROADS = [(0, 1, 3), (1, 2, 4), (2, 3, 6), (3, 4, 4), (4, 0, 2), (2, 5, 2), (5, 4, 2)]
TERMINALS = ["Berlin", "Köln", "München"]
SPEC = {"topologies": [{"generator": "grid", "n": [16, 160]}], "repetitions": 2,
        "protocols": ["bfs", "mst-ghs"],
        "plots": [{"x": "nodes", "y": "rounds", "scale": "log", "title": "it's -a $title"}],
        "tables": [{"y": ["rounds", "messages"], "name": "counts.md"}],
        "replays": [{"algorithm": "mst-ghs", "only": "n=16", "repetition": 1, "round": 3},
                    {"algorithm": "bfs", "only": "n>16", "name": "bfs.html"}]}


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


@pytest.fixture
def browser(chromium):
    chromium.errors.clear()
    yield chromium
    assert chromium.errors == []


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return congest.run(SPEC, tmp_path_factory.mktemp("results"), jobs=1, quiet=True)


def cities():
    graph = nx.Graph()
    for v, (city, place) in enumerate(CITIES.items()):
        graph.add_node(v, label=city, **dict(zip(["Longitude", "Latitude"], place or ())))
    graph.add_weighted_edges_from(ROADS)
    nx.write_graphml(graph, "cities.graphml")
    return graph


def page(protocol, graph=GRID, **options):
    congest.replay(protocol, graph, "page.html", **options)
    return Path("page.html")


def command(words, folder="."):
    return subprocess.run([sys.executable, "-m", "congest", *map(str, words)], cwd=folder,
                          capture_output=True, text=True, check=True)


def run_copied(line, folder="."):
    return command(shlex.split(line.split("congest ", 1)[1]), folder)


def texts_of(svg):
    return re.findall(r">([^<>\n]+)</t", svg.decode())


def test_a_map_has_names_and_a_solvers_answer():
    graph = cities()
    with pytest.warns(congest.Note, match="missing for 1 of 6 nodes"):
        ours = congest.replay("steiner-gkp", "cities.graphml", "ours.svg", oracle="auto",
                              terminal_nodes=TERMINALS).data
    assert {*CITIES, "steiner-exact: cost 10, optimal", "no coordinates", "root (a terminal)",
            "terminal"} <= set(texts_of(ours))
    command(["replay", "steiner-gkp", "cities.graphml", "--terminal-nodes", ",".join(TERMINALS),
             "--oracle", "steiner-exact", "--oracle-set", "time_limit=99", "-o", "theirs.svg"])
    assert Path("theirs.svg").read_bytes() == ours
    assert congest.replay("steiner-gkp", graph, "memory.svg", oracle={"name": "steiner-exact"},
                          terminals=[0, 2, 3]).data == ours
    alone = congest.replay("steiner-exact", "cities.graphml", "alone.svg", node_names="id",
                           terminal_nodes=[0, 2, 3]).data
    assert "steiner-exact: cost 10, optimal. Verified." in texts_of(alone)
    assert "Berlin" not in texts_of(alone)


@pytest.mark.parametrize("name, output, options, cause", [
    ("bfs", "a.svg", {"oracle": "auto"}, "no approximation ratio"),
    ("steiner-gkp", "a.svg", {"oracle": "auto", "round": 1}, "together with the result"),
    ("steiner-kmb", "a.html", {"view": "load"}, "carry no load"),
    ("steiner-kmbb", "a.html", {}, "steiner-kmb'")])
def test_a_map_refuses_what_it_cannot_show(name, output, options, cause):
    with pytest.raises(congest.InputError, match=cause):
        congest.replay(name, GRID, output, terminals=3, **options)
    assert not Path(output).exists()


@pytest.mark.parametrize("entry, cause", [
    ({"algorithm": "bfs"}, "as in n=16"), ({"only": "n=17"}, "no run of the sweep"),
    ({"repetition": 2}, "from 0 to 1"),
    ({"algorithm": "bfs", "only": "n=16", "name": "a.html", "hide": "key"}, "no effect")])
def test_a_specs_replay_is_checked_before_any_run(entry, cause):
    Path("spec.yaml").write_text(json.dumps(SPEC | {"replays": [entry]}))
    with pytest.raises(congest.InputError, match=f"spec.yaml:1.*{cause}"):
        congest.run("spec.yaml", "out", quiet=True)
    assert not Path("out/results.jsonl").exists()


def test_the_reports_commands_make_its_files(browser, results):
    folder = Path(results.folder)
    command(["report", folder])  # It cannot draw the replays, and must keep them.
    browser.open(folder / "report.html")
    for section, pattern in [("figures", "plots/*"), ("tables", "tables/*"),
                             ("replays", "replays/*.svg")]:
        browser.tab_to(f"#{section} summary")
        browser.press("Enter")
        run_copied(browser.texts(f"#{section} pre")[0], folder)
        [file] = folder.glob(pattern)
        assert (folder / file.name).read_bytes() == file.read_bytes()
    browser.tab_to("a[href$='bfs.html']")
    browser.load(lambda: browser.press("Enter"))
    assert browser.texts("h1") == ["bfs"]


def test_a_row_opens_and_its_command_can_be_copied(browser, results):
    browser.open(Path(results.folder, "report.html"))
    browser.tab_to(".opener")
    browser.press("Enter")
    runs = browser.texts(".singles li p")
    assert len(runs) == 2
    browser.press("Tab", "Enter")
    assert browser.texts(".singles button") == ["Copied", "Copy"]
    browser.tab_to("#filter")
    browser.call("Input.dispatchKeyEvent", type="keyDown", commands=["paste"])
    record = json.loads(run_copied(browser.value("filterInput.value") + " --json").stdout)
    assert runs[0].startswith(f"Seed {record['seed']} · {record['rounds']} rounds")


def test_the_filter_takes_conditions(browser, results):
    browser.open(Path(results.folder, "report.html"))
    browser.tab_to("#filter")
    for text, rows in [("n=16", 2), ("n = 160 ghs", 1), ("N>16", 2), ("n!=16, bfs", 1), ("n=", 4),
                       ("nodes<=1,000", 4), ("algorithm=bfs m<30", 1), ("n=1", 0), ("size=3", 0)]:
        browser.value("filterInput.select()")
        browser.call("Input.insertText", text=text)
        assert len(browser.texts(".opener")) == rows, text
    assert "'size'" in browser.texts("#matches")[0]


def test_back_brings_the_report_back_as_it_was(browser, results):
    def seen():
        return (browser.value("[instanceSelect.value, filterInput.value]"),
                browser.texts("#phase-charts, #runs tbody"))

    browser.open(Path(results.folder, "report.html"))
    first = seen()
    browser.tab_to("#instance")
    browser.press("ArrowUp")
    browser.tab_to("#filter")
    browser.press(*"ghs")
    browser.tab_to(".opener")
    browser.press("Enter")
    chosen = seen()
    assert chosen[0] == ["grid, n = 16", "ghs"] and chosen[1][0] != first[1][0]
    browser.leave_and_come_back()
    assert seen() == chosen


def replay_state(browser):
    return (browser.texts("aside"), browser.value(
        "[view.value, colouring.value, slider.value, nodeList.value, location.hash,"
        " camera.onCanvas(scene.places).map(p => [p.x, p.y].map(v => Math.round(v / 50)))]"))


def test_the_keyboard_alone_works_the_replay_and_back_keeps_it(browser):
    browser.open(page("mst-ghs"))
    browser.press("ArrowRight", "ArrowRight", "n", "n", "n", "p", "+", "+")
    assert browser.texts("#round, #node h3")[1] == "Node 2"
    off_centre = "camera.onCanvas(scene.places)[1].x - networkCanvas.clientWidth / 2"
    assert browser.value(off_centre) == 0
    browser.press("ArrowRight", shift=True)
    assert browser.value(off_centre) == pytest.approx(-80)
    for control in ("#node-list", "#view", "#colouring"):
        browser.tab_to(control)
        browser.press("ArrowDown")
    browser.wait("/^#round=2&view=load&colour=tag&node=3&zoom=2.25&at=/.test(location.hash)")
    before = replay_state(browser)
    browser.leave_and_come_back()
    assert replay_state(browser) == before
    browser.value("location.hash = '#result'")
    browser.wait("run.result && view.value === 'state' && camera.zoom === 1")
    browser.value("history.back()")
    browser.wait("!run.result")
    assert replay_state(browser) == before
    browser.value("document.activeElement.blur()")
    browser.press("0", "Escape", "End")
    browser.wait("location.hash === '#result&view=load&colour=tag'")


def test_space_plays_wherever_the_focus_is(browser):
    browser.open(page("mst-ghs"), "#round=5")
    browser.value("speed.value = '1'")
    for control in ("body", "#zoom-in", "#phase-list button", "#node-list", "#play", "#to-end",
                    "#speed", "#slider"):
        browser.tab_to(control)
        for label in ("Pause", "Play"):
            browser.press(" ")
            assert browser.texts("#play") == [label], control
    assert browser.value("camera.zoom === 1 && !run.result")


def test_a_phone_pinches_scrolls_and_resets(browser):
    browser.open(page("mst-ghs"), phone=True)
    assert browser.value("document.documentElement.scrollWidth") == 390
    x, y = browser.centre_of("#network")
    browser.touch(((x - 30, y), (x - 90, y)), ((x + 30, y), (x + 90, y)))
    browser.wait("Math.abs(camera.zoom - 3) < 0.01")
    height = browser.value("camera.onCanvas(scene.places)[0].y")
    browser.touch(((x, y), (x, y - 80)))
    browser.wait(f"Math.abs(camera.onCanvas(scene.places)[0].y - {height - 80}) < 2")
    assert browser.value("[scrollY, selectedNode(), visualViewport.scale]") == [0, -1, 1]
    browser.value("new Promise(done => setTimeout(done, 500))")  # A tap would only stop the fling.
    browser.touch([browser.centre_of("#reset")] * 2)
    browser.wait("camera.zoom === 1")
    browser.touch(((x, y), (x, y - 150)))
    browser.wait("scrollY > 50")


SPY_ON_TEXT = """window.written = [];
const paint = CanvasRenderingContext2D.prototype.fillText;
CanvasRenderingContext2D.prototype.fillText = function(text, x, y, most) {
  written.push([text, x, y, this.measureText(text).width]);
  paint.call(this, text, x, y, most);
};"""


def test_labels_do_not_overprint(browser):
    browser.open(page("mst-ghs", "gnm:n=16,m=60,weights=10..99"), "#result")
    browser.value(SPY_ON_TEXT)
    for _ in range(3):
        browser.value("written.length = 0")
        browser.press("+")
        labels = browser.value("written")
        assert len(labels) > 10
        for (_, x, y, width), (_, x2, y2, width2) in itertools.combinations(labels, 2):
            assert abs(x - x2) >= (width + width2) / 2 + 4 or abs(y - y2) >= 10


def test_loads_and_losses_are_named_and_a_saved_picture_has_the_verdict(browser):
    cities()
    options = {"loss": 0.3, "seed": 2}
    congest.simulate("mis-luby", "cities.graphml", trace="trace.jsonl", **options)
    names = dict(zip(map(str, range(6)), CITIES))
    sent = [json.loads(line) for line in Path("trace.jsonl").read_text().splitlines()]
    arcs = [(names[str(m["from"])], names[str(m["to"])], m.get("lost")) for m in sent]
    losses = Counter(f"{a} → {b}" for a, b, lost in arcs if lost)
    loads = Counter(frozenset((a, b)) for a, b, _ in arcs)
    browser.open(page("mis-luby", "cities.graphml", **options), "#result")
    listed = [line.split("\n") for line in browser.texts("#links p")]
    assert losses and {name: int(count) for name, count in listed[3:]} == losses
    assert loads[frozenset(listed[0][0].split(" – "))] == int(listed[0][1]) == max(loads.values())
    picture = congest.replay("mis-luby", "cities.graphml", "load.svg", view="load", **options)
    for name, count in (listed[0], listed[3]):
        assert f"{name} ({count})" in " ".join(texts_of(picture.data))
    verdict = browser.texts("#state")[0].split("\n")[0]
    browser.call("Page.setDownloadBehavior", behavior="deny")
    for keys, wanted in [((), verdict), (("Home",), f"Final answer: {verdict}")]:
        browser.tab_to("#save")
        browser.press(*keys)
        browser.value("{" + SPY_ON_TEXT + "}")
        browser.press("Enter")
        assert wanted in browser.value("written.map(([text]) => text)")


def test_a_delayed_message_travels_evenly_through_silent_rounds(browser):
    browser.open(page("bfs", "path:n=2", delay=(8, 8)), "#round=4")
    assert browser.texts("#round")[0].startswith("Round 4 ")
    places = browser.value("""{
      const waiting = [], places = [];
      window.requestAnimationFrame = (callback) => waiting.push(callback);
      speed.value = '4';
      player.play();
      for (let now = 0; now < 1000; now += 50) {
        waiting.pop()(now);
        places.push(visibleShapes().find(s => s.layer.role === 'messages'));
      }
      places.map((shape) => shape.travelled);
    }""")
    assert [b - a for a, b in zip(places, places[1:])] == pytest.approx([0.05 * 4 / 8] * 19)


def test_a_replay_works_in_a_notebooks_frame(browser):
    frame = congest.replay("bfs", GRID)._repr_mimebundle_()["text/html"]
    # It reports from within, since nothing outside may look in.
    report = ("&lt;script&gt;player.stopAt(1); player.stopAt(2);"
              "parent.postMessage(run.round, '*')&lt;/script&gt;&lt;/body&gt;")
    Path("notebook.html").write_text("<script>onmessage = (e) => window.round = e.data</script>"
                                     + frame.replace("&lt;/body&gt;", report))
    browser.open(Path("notebook.html"))
    browser.wait("window.round === 2")
