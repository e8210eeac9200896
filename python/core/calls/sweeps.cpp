#include "python/core/calls/module.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <unordered_map>

#include <congest/experiments/commands/operations.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/support/paths.hpp>
#include <congest/support/system/fork.hpp>
#include <congest/support/system/linux.hpp>

#include "python/core/calls/entries.hpp"
#include "python/core/calls/options.hpp"

namespace congest::python {
namespace {

namespace sweeps = detail::experiments;

// Forks as os.fork() does. Otherwise the child would wait for threads that only its parent has.
pid_t fork_interpreter() {
  const py::gil_scoped_acquire lock;
  PyOS_BeforeFork();
  const pid_t process = fork();
  const int cause = errno;
  process == 0 ? PyOS_AfterFork_Child() : PyOS_AfterFork_Parent();
  errno = cause;
  return process;
}

py::tuple perform_sweep(const std::string& spec, py::handle options,
                        const std::optional<std::string>& text,
                        const decltype(sweeps::SweepOptions::inputs)& inputs, const py::list& given,
                        py::handle plugins) {
  const py::list entries = from_package("_plugins", "entries_of")(plugins, given);
  sweeps::SweepOptions sweep = sweeps::sweep_options(spec, given_options(options));
  sweep.spec_text = text;
  sweep.inputs = inputs;
  const auto [status, folder] = run_sweep(sweep, catalog_with(entries));
  std::fflush(stdout);
  return py::make_tuple(status, py::bytes(folder.string()));
}

// As json.loads() would give it. Equal names share one string.
py::object json_object(const detail::FieldValue& value,
                       std::unordered_map<std::string, py::str>& names) {
  using detail::FieldValue;
  if (value.is_null()) return py::none();
  if (const auto* text = value.get_if<std::string>()) return text_of(*text);
  if (const auto* whole = value.get_if<std::int64_t>()) return py::int_(*whole);
  if (const auto* real = value.get_if<FieldValue::Real>()) return py::float_(real->value);
  if (const auto flag = value.flag()) return py::bool_(*flag);
  if (const auto large = value.count()) return py::int_(*large);
  if (value.get_if<FieldValue::Map>() == nullptr) {
    py::list items;
    for (const FieldValue& item : value.unpacked()) items.append(json_object(item, names));
    return items;
  }
  py::dict members;
  for (const auto& [name, member] : value.map()) {
    auto known = names.find(name);
    if (known == names.end()) known = names.emplace(name, text_of(name)).first;
    const py::handle key = known->second;
    members[key] = json_object(member, names);
  }
  return members;
}

// Pairs of a run's position in the spec and its record, and a text about any missing runs.
py::tuple read_results(const std::string& folder) {
  py::list records;
  std::unordered_map<std::string, py::str> names;
  detail::Notes unused;  // `shortfall` already reports the missing records.
  const std::string shortfall = sweeps::for_each_stored_run(
      folder, unused, [&](const RunRecord& record, sweeps::RunNumber position) {
        records.append(py::make_tuple(position, json_object(record.as_value(), names)));
      });
  return py::make_tuple(records, shortfall);
}

void perform_pack(const std::string& results, const std::string& output,
                  const std::vector<std::string>& paths, py::handle options) {
  sweeps::pack_with(results, output, paths, given_options(options));
}

py::tuple perform_reproduce(const std::string& artifact, py::handle options,
                            const py::list& entries) {
  const auto [status, comparison] =
      sweeps::reproduce_with(artifact, given_options(options), catalog_with(entries));
  std::fflush(stdout);
  const auto by_id = [](const std::vector<sweeps::Comparison::Difference>& differences) {
    py::dict texts;
    for (const auto& [id, what] : differences) {
      texts[py::str(sweeps::printable(id))] = sweeps::printable(what);
    }
    return texts;
  };
  return py::make_tuple(status, comparison.agreeing, by_id(comparison.differing),
                        by_id(comparison.undecided));
}

Catalog load_plugins(const std::set<sweeps::Path>& files) {
  const py::gil_scoped_acquire lock;
  py::list paths;
  for (const sweeps::Path& file : files) paths.append(py::bytes(file.string()));
  const py::list entries = from_package("_plugins", "entries_of")(paths);
  entries.inc_ref();  // The catalog does not own them, and is used until this process ends.
  return catalog_with(entries);
}

}  // namespace

void define_sweeps(py::module_& module) {
  detail::replace_fork(fork_interpreter);
  sweeps::program_command() = "python -m congest";
  module.def("sweep", perform_sweep);
  sweeps::plugin_loader() = load_plugins;
  module.def("pack", perform_pack);
  module.def("reproduce", perform_reproduce);
  module.def("read_results", read_results);
  module.def("default_folder", [](const std::string& name, const std::string& shard) {
    return py::bytes(sweeps::default_folder(name, sweeps::Shard::parse(shard)).string());
  });
  module.def("portable_path",
             [](const std::string& file) { return py::bytes(detail::portable_path(file, "")); });
  module.def("die_with_parent", detail::die_with_parent);
}

}  // namespace congest::python
