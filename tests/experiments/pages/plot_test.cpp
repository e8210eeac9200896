#include <doctest/doctest.h>

#include <cstdlib>
#include <tuple>

#include <congest/experiments/pages/report.hpp>
#include <congest/experiments/plots/drawing/axes.hpp>
#include <congest/support/error.hpp>
#include "tests/experiments/pages/fixtures.hpp"

namespace congest::detail::analysis {
namespace {

void add_growing_runs(const Results& results, const std::string& algorithm = "a") {
  for (const int n : {100, 400, 1600}) {
    results.add(record_of(algorithm, n, {{"rounds", 3 * n}, {"round_bound", 1e9 * n * n}}));
  }
}

TEST_CASE("gnuplot draws each format") {
  const Results results;
  add_growing_runs(results);
  const Options options{
      {"x", "nodes"}, {"y", "rounds"}, {"scale", "log"}, {"fit", "true"}, {"bound", "true"}};
  const std::string svg = results.drawn("f.svg", options);
  for (const char* part : {">Nodes, n<", ">1.00<", ">2.00<", ">bound (scaled)<", "</svg>"}) {
    CHECK_MESSAGE(holds(svg, part), part);
  }
  CHECK(results.drawn("f.PDF", options).starts_with("%PDF"));
  CHECK(results.drawn("new/f.png", options).starts_with("\x89PNG"));
  // The bound gets the least factor that keeps it above all marks: 300 * 16^2.
  CHECK(holds(results.drawn("f.gp", options), "\n1600 76800\n"));
  CHECK_THROWS_AS(std::ignore = results.drawn("f.jpg", options), InputError);
}

TEST_CASE("names reach a figure as text") {
  const Results results;
  add_growing_runs(results, kAwkwardText);
  add_growing_runs(results, "5%d\n'`x`");
  const std::string svg =
      results.drawn("f.svg",
                    {{"x", "algorithm"}, {"y", "rounds"}, {"only", "n=100"}, {"title", "\xff!"}}) +
      results.drawn("f.svg", {{"x", "nodes"}, {"y", "rounds"}});
  CHECK(holds(svg, "&lt;/script>&lt;b>&amp;\u2060#x41;\"'`echo hi`\\1 %s a_b^{c} @é"));
  CHECK(holds(svg, "hi`\\1 %s a_b^{c} @é"));
  CHECK(holds(svg, ">5%d '`x`<"));
  CHECK(holds(svg, "\uFFFD!"));
  CHECK_FALSE(holds(svg, "<b>"));
}

TEST_CASE("a plot is refused before anything runs") {
  const auto refusal = [](Options options) {
    return message_of<InputError>([&] { check_plot(plot_of(options), {"epsilon"}); });
  };
  CHECK(refusal({{"x", "epsilon"}, {"y", "details.anything"}}).empty());
  CHECK(holds(refusal({{"x", "nodes"}, {"y", "round"}}), "'rounds'"));
  CHECK(holds(refusal({{"x", "nodes"}, {"y", "cost"}, {"only", "epsilom=1"}}), "'epsilon'"));
  CHECK(holds(refusal({{"x", "nodes"}}), "has no y"));
  CHECK(holds(refusal({{"x", "nodes"}, {"y", "cost"}, {"bound", "true"}}), "no bound"));
  CHECK(holds(refusal({{"x", "nodes"}, {"y", "cost"}, {"only", "grid"}}), "FIELD=VALUE"));
}

TEST_CASE("a figure has the size, font and names that were asked for") {
  const Results results;
  add_growing_runs(results);
  const std::string svg = results.drawn("f.svg", {{"x", "nodes"},
                                                  {"y", "rounds"},
                                                  {"size", "10.16cm x 3in"},
                                                  {"font", "DejaVu Serif"},
                                                  {"font_size", "9"},
                                                  {"names", "a=Ours, grid=Mesh, rounds=Time"}});
  for (const char* part : {R"(width="384" height="288")", R"(font-family="DejaVu Serif")",
                           R"(font-size="12.00")", ">Ours<", ">Mesh<", ">Time<"}) {
    CHECK_MESSAGE(holds(svg, part), part);
  }
  const auto refusal = [&](std::string_view option, std::string_view value) {
    return message_of<InputError>(
        [&] { return results.drawn("f.gp", {{"x", "nodes"}, {"y", "rounds"}, {option, value}}); });
  };
  CHECK(holds(refusal("names", "b=B"), "renames 'b'"));
  CHECK(holds(refusal("size", "8"), "the units are"));
  CHECK(holds(refusal("size", "1x1in"), "leaves no room"));
  CHECK(holds(refusal("font", "a'b"), "font cannot be"));
  CHECK(holds(refusal("y_range", "9..1"), "increasing order"));
  CHECK(holds(refusal("y_range", "..1"), "no point lies within"));
  CHECK(holds(refusal("spread", "sd"), "only be shown with a mean"));
}

TEST_CASE("a column of panels stays short, and exponents take no room from the data") {
  const Results results;
  for (const char* family : {"grid", "gnm", "path"}) {
    for (const int n : {10, 100}) results.add(record_of("a", n, {{"rounds", 1000 / n}}, family));
  }
  const std::string svg =
      results.drawn("p.svg", {{"x", "nodes"}, {"y", "rounds"}, {"size", "8.5cm"}});
  constexpr double kPixelsPerCentimetre = 96 / 2.54;
  CHECK(std::stod(svg.substr(svg.find("height=\"") + 8)) < 15 * kPixelsPerCentimetre);
  const auto top = [&](std::string_view fit) {
    const Figure figure = results.figure({{"x", "nodes"}, {"y", "rounds"}, {"fit", fit}});
    return choose_axes(figure)[0].y_scale.high;
  };
  CHECK(top("true") == top("false"));
}

TEST_CASE("a panel whose runs are all excluded has no numbers on its y axis") {
  const Results results;
  add_growing_runs(results);
  results.add(record_of("a", 7, {{"status", "failed"}}, "gnm"));
  const Figure figure = results.figure({{"x", "nodes"}, {"y", "rounds"}});
  const auto is_labelled = [&](std::size_t panel) {
    return std::ranges::any_of(choose_axes(figure).at(panel).y_ticks(200),
                               [](const Tick& tick) { return !tick.label.empty(); });
  };
  CHECK((!is_labelled(0) && is_labelled(1)));
}

TEST_CASE("axes are shared and limited on request") {
  const Results results;
  add_growing_runs(results);
  results.add(record_of("a", 7, {{"rounds", 9000}}, "gnm"));
  const auto figure = [&](std::string_view option, std::string_view value) {
    return results.figure({{"x", "nodes"}, {"y", "rounds"}, {option, value}});
  };
  const Figure sharing = figure("share", "y");
  const std::vector<PanelAxes> shared = choose_axes(sharing);
  CHECK((shared.at(0).y_scale.low == shared.at(1).y_scale.low &&
         shared[0].y_scale.high == shared[1].y_scale.high));
  CHECK((shared[1].y_scale.high > 9000 && shared[0].x_scale.high < 100));
  const Figure narrow = figure("x_range", "50..500");
  const PanelAxes limited = choose_axes(narrow).at(1);
  CHECK((limited.x_scale.low == 50 && limited.x_scale.high == 500 && limited.y_scale.high < 2000));
}

TEST_CASE("unlimited stands beyond the numbers, and outside the fit") {
  const Results results;
  for (const int words : {6, 12, 48}) {
    results.add(record_of("a", 9, {{"params", {{"bandwidth", words}}}, {"rounds", 480 / words}}));
  }
  results.add(record_of("a", 9, {{"params", {{"bandwidth", "unlimited"}}}, {"rounds", 9}}));
  const Options options{{"x", "bandwidth"}, {"y", "rounds"}, {"scale", "log"}};
  const Series series = results.figure(options).panels.at(0).series.at(0);
  CHECK((series.marks.at(2).x == 48 && series.marks.at(3).x > 48 && series.marks[3].value == 9));
  CHECK(series.fit.value().exponent == doctest::Approx(-1));
  CHECK(holds(results.drawn("f.svg", options), ">unlimited<"));
  // A series without the parameter, even as the first one, does not turn the numbers into
  // categories.
  results.add(record_of("A", 9, {{"rounds", 20}}));
  CHECK(results.figure({{"x", "bandwidth"}, {"y", "rounds"}}).panels.at(0).x_categories.empty());
}

TEST_CASE("counts mixed with shares are categories, and have no log scale") {
  const Results results;
  for (const char* pairs : {"2", "10%", "32"}) {
    results.add(record_of("a", 900, {{"params", {{"pairs", pairs}}}, {"rounds", 9}}));
  }
  const Figure figure = results.figure({{"x", "pairs"}, {"y", "rounds"}, {"scale", "log"}});
  CHECK(figure.panels.at(0).x_categories == std::vector<std::string>{"2", "32", "10%"});
  CHECK(holds(message_of<InputError>([&] {
                return results.figure({{"x", "pairs"}, {"y", "rounds"}, {"scale", "log-x"}});
              }),
              "no log scale"));
}

TEST_CASE("a font or a character that is not installed is refused, except in SVG") {
  const Results results;
  add_growing_runs(results);
  const auto refusal = [&](const char* file, std::string_view option, std::string_view value) {
    return message_of<InputError>(
        [&] { return results.drawn(file, {{"x", "nodes"}, {"y", "rounds"}, {option, value}}); });
  };
  // Unicode assigns nothing to this plane.
  CHECK(holds(refusal("f.png", "title", "\U00050000"),
              "no installed font has the character U+50000"));
  CHECK(holds(refusal("f.pdf", "font", "Nobody-Made This"), "is not installed"));
  CHECK(refusal("f.pdf", "font", "DejaVu Sans").empty());
  CHECK(refusal("f.svg", "title", "\U00050000").empty());
}

TEST_CASE("only the last line of a results file may be unfinished") {
  const Results results;
  add_growing_runs(results);
  results.append(R"({"run_id": "to)");
  const PlotSpec plot = plot_of({{"x", "nodes"}, {"y", "rounds"}});
  Notes notes;
  const auto draw = [&] { draw_plot(results.folder, plot, results.folder / "f.gp", notes); };
  draw();
  CHECK(holds(notes.at(0), "results.jsonl:4: left out an unfinished record"));
  results.append("\n");
  CHECK(holds(message_of<InputError>(draw), "results.jsonl:4: this line is not the JSON record"));
}

TEST_CASE("a report's figures get safe and distinct names, and lose stale ones") {
  const Results results;
  add_growing_runs(results);
  const PlotSpec plain = plot_of({{"x", "nodes"}, {"y", "rounds"}});
  const PlotSpec named = plot_of({{"x", "nodes"}, {"y", "rounds"}, {"name", "../up; x"}});
  const std::filesystem::path plots = results.folder / "plots";
  CHECK(results.report({plain, plain, named}).files ==
        std::vector{plots / "rounds-vs-nodes.svg", plots / "rounds-vs-nodes-2.svg",
                    plots / "up-x.svg", results.folder / "report.html"});

  const Report::Written written =
      results.report({plot_of({{"x", "nodes"}, {"y", "ratio"}, {"name", "up-x"}})});
  CHECK(written.files.size() == 1);
  CHECK(holds(written.failures.at(0), "name an oracle"));
  CHECK_FALSE(exists(plots / "up-x.svg"));
}

TEST_CASE("without gnuplot the report is still written, and the failure says what to install") {
  const Results results;
  add_growing_runs(results);
  const PlotSpec plot = plot_of({{"x", "nodes"}, {"y", "rounds"}});
  const char* const found = std::getenv("PATH");
  const std::string path = found == nullptr ? "" : found;
  setenv("PATH", results.folder.c_str(), 1);
  const auto [files, failures, replays] = results.report({plot});
  setenv("PATH", path.c_str(), 1);
  CHECK(files == std::vector{results.folder / "report.html"});
  CHECK(holds(failures.at(0), "apt install gnuplot-nox"));
}

}  // namespace
}  // namespace congest::detail::analysis
