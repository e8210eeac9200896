#include <congest/experiments/commands/command.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <congest/experiments/artifacts/repeat.hpp>
#include <congest/experiments/pages/replay.hpp>
#include <congest/experiments/search/search_request.hpp>
#include <congest/experiments/specs/plan.hpp>
#include <congest/topologies/formats/write.hpp>

namespace congest::detail::experiments {
namespace {

GivenOptions parse_assignments(const std::vector<std::string>& assignments) {
  GivenOptions parsed;
  for (const std::string& assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) {
      throw InputError(fmt::format("'{}' has no value", assignment), "write KEY=VALUE");
    }
    std::string key = assignment.substr(0, equals);
    std::ranges::replace(key, '-', '_');
    parsed.add(key, assignment.substr(equals + 1));
  }
  return parsed;
}

// The option `name` is for specs. A command names its output with -o.
OptionList without_name(OptionList options) {
  std::erase_if(options, [](const ParameterSpec& option) { return option.name == "name"; });
  return options;
}

// NOLINTNEXTLINE(readability-function-size): it is one table.
std::vector<Command> make_commands() {
  using enum Operand::Count;
  using enum ParameterSpec::Shape;
  const Operand protocol{"PROTOCOL", "a protocol from 'congest list'"};
  const Operand graph{
      "GRAPH", "a file, - for standard input, or a generator such as grid:n=100,weights=1..9"};
  const Operand results{"RESULTS", "a results folder, or its results.jsonl"};

  const auto output = [](const char* help) { return path_flag("output", "FILE", help); };
  const auto set =
      text_flag("set", "KEY=VALUE", "set a parameter; 'congest list NAME' shows them all", list);
  const auto oracle_set =
      text_flag("oracle_set", "KEY=VALUE", "set a parameter of the oracle", list);
  const auto json = switch_flag(
      "json", "print the run's record as JSON, including its solution, values and tables");
  const auto spec_folder = *find_spec(repeat_options(), "spec_folder");
  const auto shard =
      text_flag("shard", "I/N", "split the sweep into N parts, and run only part I, counted from 0",
                single, Shard::parse);
  const ParameterSpec jobs{
      .name = "jobs",
      .help = "the number of parallel runs (default: one per core, or per MPI rank)",
      .minimum = 1,
      .maximum = 1024};
  const ParameterSpec to{
      .name = "to",
      .kind = ParameterKind::text,
      .help = "the output's format, if the file's extension should not decide it",
      .choices = output_formats(),
      .placeholder = "FORMAT"};
  const auto strict = switch_flag("strict",
                                  "fail a protocol that works only with the IDs 1 to n, "
                                  "the file's order of ports or a given root");

  // clang-format off
  return {
    {"run", "Run a sweep, or resume one", perform_run,
     {{"SPEC", "a YAML file"}},
     {switch_flag("dry_run", "check the spec, and print the command of each missing run"),
      switch_flag("mpi", "distribute the runs over the MPI ranks that mpirun or srun started")},
     {path_flag("out", "DIR", "the results folder (default: results/NAME)"), jobs,
      switch_flag("retry", "also repeat the runs that have failed"),
      switch_flag("fresh", "move all stored records to a backup, and run everything again"),
      switch_flag("keep_records", "keep the stored records even if your own code has changed"),
      shard}},

    {"simulate", "Run one protocol on one graph", perform_simulate,
     {protocol, graph}, {set, oracle_set, json}, simulate_options()},

    {"solve", "Run one centralized solver on one graph", perform_solve,
     {{"SOLVER", "a solver from 'congest list'"}, graph}, {set, oracle_set, json}, solve_options()},

    {"info", "Show a graph's size, components and diameters", perform_info,
     {graph}, {switch_flag("json", "print one JSON object")},
     joined({{exact_diameters_option()}, input_options()})},

    {"convert", "Write a graph in another format", perform_convert,
     {graph, {"OUTPUT", "a file, or - for standard output"}}, {to}, input_options()},

    {"plot", "Draw one figure from results", perform_plot,
     {results}, {output("an .svg, .pdf or .png file, or a .csv file for the plotted numbers")},
     without_name(plot_options()), "output"},

    {"table", "Tabulate results as Markdown, LaTeX or CSV", perform_table,
     {results}, {output("an .md, .tex or .csv file (default: standard output)")},
     without_name(table_options())},

    {"report", "Write the CSV file, figures, tables and report of a sweep again", perform_report,
     {{"DIR", "a results folder"}}},

    {"merge", "Join the shards of a sweep", perform_merge,
     {{"DIR", "results folders", many}},
     {path_flag("out", "DIR", "the folder for the joined results")}, {}, "out"},

    {"pack", "Put a sweep's spec, inputs and records into one file", perform_pack,
     {{"RESULTS", "a results folder"}},
     {output("the artifact, whose name ends in .tar.gz"),
      text_flag("include", "PATH",
                "also pack this file or folder, such as your source code; may be repeated", list)},
     {spec_folder,
      switch_flag("allow_home",
                  "pack inputs and code even if they contain the path of your home folder")},
     "output"},

    {"reproduce", "Run a packed sweep again, and say how many runs agree", perform_reproduce,
     {{"ARTIFACT", "a file from 'congest pack', or a results folder"}}, {},
     {path_flag("out", "DIR", "keep the new results in this new folder"), jobs, shard,
      switch_flag("run_code", "run the artifact's Python code; it can do anything that you can"),
      spec_folder}},

    {"replay", "Write a page that plays one run, or a picture of a round or an answer",
     perform_replay,
     {{"ALGORITHM", "a protocol or a solver from 'congest list'"}, graph},
     {output("an .html page, or an .svg, .pdf or .png picture"), set, oracle_set},
     joined({replay_options(), input_options()}), "output"},

    {"repeat", "Run one stored record again, with a trace or a replay", perform_repeat,
     {{"RESULTS", "a results folder, an artifact, or a file from --json"},
      {"RUN_ID", "the record's run_id, or its first digits", optional}},
     {json}, repeat_options()},

    {"audit", "Test that a protocol uses only what its nodes know", perform_audit,
     {protocol, {"GRAPH", "a file or a generator (default: four small graphs)", optional}}, {set},
     joined({{time_limit_option(), problem_option(), strict}, input_options()})},

    {"search", "Look for the instance on which a protocol does worst, or fails", perform_search,
     {{"PROTOCOL", "a protocol or solver from 'congest list'"},
      {"GRAPH", "the file or generator to start from", optional}},
     {output("where to write the instance: .json, .graphml or .stp"), set, oracle_set,
      switch_flag("json", "print the record of the run on that instance")},
     search_options(), "output"},

    {"list", "List the protocols, solvers and generators", perform_list,
     {{"NAME", "a protocol, solver or generator to explain", optional}}},

    {"schema", "Print the JSON Schema of specs, for editors", perform_schema},
  };
  // clang-format on
}

}  // namespace

std::vector<std::string> Arguments::all(std::string_view name) const {
  return words.contains(name) ? words.find(name)->second : std::vector<std::string>{};
}

std::string Arguments::word(std::string_view name) const {
  return words.contains(name) ? all(name).front() : "";
}

std::optional<Source> Arguments::graph() const {
  if (!words.contains("GRAPH")) return std::nullopt;
  return named_source(word("GRAPH"), catalog);
}

RunRequest Arguments::run_request() const {
  return {.options = options,
          .parameters = parse_assignments(all("set")),
          .oracle_parameters = parse_assignments(all("oracle_set"))};
}

const std::vector<Command>& all_commands() {
  static const std::vector<Command> commands = make_commands();
  return commands;
}

const OptionList& options_of(std::string_view command) {
  return std::ranges::find(all_commands(), command, &Command::name)->options;
}

}  // namespace congest::detail::experiments
