#include <congest/experiments/specs/spec.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

#include <congest/experiments/pages/replay.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/experiments/runs/run_options.hpp>
#include <congest/experiments/specs/spec_values.hpp>
#include <congest/experiments/statistics/query.hpp>
#include <congest/support/paths.hpp>
#include <congest/support/suggest.hpp>
#include <congest/support/unicode.hpp>

namespace congest::detail::experiments {
namespace {

std::string read_spec_bytes(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes(kMostSpecBytes + 1, '\0');
  if (!file || file.read(bytes.data(), static_cast<std::streamsize>(bytes.size())).bad()) {
    throw InputError({path}, fmt::format("cannot read the spec: {}", std::strerror(errno)),
                     "name a YAML file");
  }
  return bytes.substr(0, static_cast<std::size_t>(file.gcount()));
}

Yaml::Pointer parse_spec(const std::string& bytes, const std::string& path) {
  if (bytes.size() > kMostSpecBytes) {
    throw InputError({path}, "the spec is larger than the limit of " + bytes_text(kMostSpecBytes),
                     "name many files by a pattern, and keep graphs in files of their own");
  }
  Yaml::Pointer root = parse_yaml(decoded(bytes, path), path);
  if (root->kind == Yaml::Kind::map) return root;
  throw InputError({path, root->where.line},
                   root->kind == Yaml::Kind::empty ? "the spec is empty" : "this is not a spec",
                   "a spec has keys such as 'topologies:' and 'protocols:'");
}

std::vector<std::string> setting_names(const Spec& spec) {
  std::vector<std::string> names = names_in(instance_options(), {"file"});
  for (const Topology& topology : spec.topologies) {
    const Source& source = topology.input.source;
    if (!source.generator.empty())
      names = names_in(generator_of(source).parameters, std::move(names));
  }
  for (const SweptAlgorithm& swept : spec.algorithms) {
    names = names_in(parameters_of(*swept.configured.algorithm), std::move(names));
  }
  std::ranges::sort(names);
  names.erase(std::ranges::unique(names).begin(), names.end());
  return names;
}

void check_baseline(const Parameters& plot, const Spec& spec) {
  if (!plot.has("baseline") || (plot.has("by") && !plot.is("by", "algorithm"))) return;
  std::vector<std::string> algorithms;
  for (const SweptAlgorithm& swept : spec.algorithms) {
    const std::string& name = swept.configured.algorithm->name;
    if (plot.is("baseline", name)) return;
    if (std::ranges::count(algorithms, name) == 0) algorithms.push_back(name);
  }
  throw InputError(
      fmt::format("the baseline '{}' is not an algorithm of the spec", plot.text("baseline")),
      suggest(plot.text("baseline"), algorithms));
}

// Without `spec`, the names of fields and algorithms are checked only when the entry is drawn.
template <class Entry>
std::vector<Entry> read_entries(const Yaml& root, const Spec* spec, const std::string& noun,
                                const std::vector<ParameterSpec>& options,
                                void (*check)(const Entry&, const std::vector<std::string>&)) {
  std::vector<Entry> entries;
  for (const Yaml::Pointer& item : items_under(root, noun + "s")) {
    if (item->kind != Yaml::Kind::map) {
      throw InputError(item->where, "a " + noun + " must be a map of keys and values",
                       noun == "replay" ? "write {algorithm: bfs, name: bfs.pdf}"
                                        : "write {x: nodes, y: rounds}");
    }
    refuse_unknown_keys(*item, names_in(options), "a " + noun);
    Entry& entry = entries.emplace_back();
    set_values(*item, options, entry.options);
    if constexpr (requires { entry.where; }) entry.where = item->where;
    if (spec == nullptr || check == nullptr) continue;
    placed_at(item->where, [&] {
      check(entry, setting_names(*spec));
      check_baseline(entry.options, *spec);
    });
  }
  return entries;
}

ReportSpec read_report(const Yaml& root, const Spec* spec) {
  const Yaml::Entry* audit = root.find("audit");
  const bool audits = audit != nullptr &&
                      value_of(*audit, *find_spec(scalar_keys(), "audit")) == ParameterValue(true);
  return {read_entries(root, spec, "plot", plot_options(), check_plot),
          read_entries(root, spec, "table", table_options(), check_table),
          read_entries<ReplaySpec>(root, spec, "replay", replay_entry_options(), nullptr),
          audits || root.find("problem") != nullptr};
}

}  // namespace

const std::vector<ParameterSpec>& scalar_keys() {
  using enum ParameterKind;
  static const std::vector<ParameterSpec> keys{
      {.name = "name",
       .kind = text,
       .help = "the sweep's name; by default, the name of the spec's file"},
      {.name = "description", .kind = text, .help = "what the sweep is for"},
      {.name = "seed", .fallback = "1", .help = "the seed from which every run's seed is derived"},
      {.name = "repetitions",
       .fallback = "1",
       .help = "the number of instances of each setting",
       .minimum = 1,
       .maximum = kMostRuns},
      path_flag("optima", "", "a table of known optima, by file name"),
      switch_flag("solutions", "keep each run's edges"),
      problem_option(),
      {.name = "audit",
       .kind = flag,
       .help = "audit each run of a protocol; a run that fails its audit counts as failed"},
      time_limit_option(),
      {.name = "memory_limit",
       .kind = text,
       .help = "memory that one run may take, such as 2GiB",
       .read = parse_bytes},
      exact_diameters_option(),
  };
  return keys;
}

const std::vector<ParameterSpec>& replay_entry_options() {
  static const std::vector<ParameterSpec> options =
      joined({{analysis::text_option("algorithm", "the protocol or solver whose run is shown"),
               analysis::list_option("only", "conditions that pick one setting, such as n=100",
                                     analysis::parse_conditions),
               {.name = "repetition",
                .fallback = "0",
                .help = "which repetition is shown, counting from 0"},
               analysis::text_option(
                   "name", "the file's name in the replays folder; by default, ALGORITHM.svg")},
              replay_options()});
  return options;
}

std::filesystem::path Spec::folder() const { return std::filesystem::absolute(path).parent_path(); }

std::string Spec::portable(const std::string& written) const {
  return written.starts_with('/') ? portable_path(written, folder()) : written;
}

Spec read_spec(const std::string& path, const Catalog& catalog,
               const std::optional<std::string>& text) {
  Spec spec{path, text ? *text : read_spec_bytes(path), Parameters(scalar_keys())};
  const Yaml::Pointer root = parse_spec(spec.bytes, path);
  const auto own = names_in(scalar_keys(), {"topologies", "protocols", "solvers", "oracle", "plots",
                                            "tables", "replays"});
  refuse_unknown_keys(*root, names_in(model_parameters(), names_in(instance_options(), own)),
                      "the spec");
  spec.scalars.set("name", std::filesystem::path(path).stem().string());
  set_values(*root, scalar_keys(), spec.scalars);
  read_algorithms(*root, catalog, spec);
  read_topologies(*root, spec, catalog);
  read_optima(*root, spec);
  read_oracle(*root, catalog, spec);
  spec.report = read_report(*root, &spec);
  return spec;
}

ReportSpec read_report_of(const std::string& path) {
  return read_report(*parse_spec(read_spec_bytes(path), path), nullptr);
}

}  // namespace congest::detail::experiments
