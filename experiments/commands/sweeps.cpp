// congest run, merge and schema.

#include <fmt/format.h>

#include <congest/experiments/commands/command.hpp>
#include <congest/experiments/commands/operations.hpp>
#include <congest/experiments/store/merge.hpp>

namespace congest::detail::experiments {

const OptionList& run_command_options() {
  static const OptionList options{
      path_flag("out", "DIR", "the results folder (default: results/NAME)"),
      {.name = "jobs",
       .help = "the number of parallel runs (default: one per core, or per MPI rank)",
       .minimum = 1,
       .maximum = 1024},
      switch_flag("retry", "also repeat the runs that have failed"),
      switch_flag("fresh", "move all stored records to a backup, and run everything again"),
      switch_flag("keep_records", "keep the stored records even if your own code has changed"),
      text_flag("shard", "I/N", "split the sweep into N parts, and run only part I, counted from 0",
                ParameterSpec::Shape::single, Shard::parse)};
  return options;
}

SweepOptions sweep_options(const std::string& spec, const GivenOptions& given) {
  const Parameters flags = checked_options(given, run_command_options());
  SweepOptions options{.spec = expand_home(spec),
                       .resumption = {.retry = flags.flag("retry"),
                                      .fresh = flags.flag("fresh"),
                                      .keep_records = flags.flag("keep_records")}};
  if (options.resumption.fresh && options.resumption.keep_records) {
    throw InputError("fresh and keep_records contradict each other", "give only one of them");
  }
  if (flags.has("out")) options.folder = flags.text("out");
  if (flags.has("jobs")) options.jobs = static_cast<unsigned>(flags.integer("jobs"));
  options.resumption.shard = flags.parsed<Shard>("shard");
  return options;
}

namespace {

int perform_run(const Arguments& arguments, const Catalog& catalog) {
  SweepOptions options = sweep_options(arguments.word("SPEC"), arguments.options);
  options.mpi = arguments.flags.flag("mpi");
  if (!arguments.flags.flag("dry_run")) return run_sweep(options, catalog).status;
  preview_sweep(options, catalog);
  return 0;
}

int perform_merge(const Arguments& arguments, const Catalog& /*catalog*/) {
  const std::vector<std::string> folders = arguments.all("DIR");
  return merge_folders({folders.begin(), folders.end()}, arguments.flags.text("out"));
}

int perform_schema(const Arguments& /*arguments*/, const Catalog& catalog) {
  fmt::print("{}", schema_text(catalog));
  return 0;
}

}  // namespace

Command run_command() {
  return {
      .name = "run",
      .summary = "Run a sweep, or resume one",
      .operands = {{"SPEC", "a YAML file"}},
      .flags = {switch_flag("dry_run", "check the spec, and print the command of each missing run"),
                switch_flag("mpi",
                            "distribute the runs over the MPI ranks that mpirun or srun started")},
      .options = run_command_options(),
      .perform = perform_run};
}

Command merge_command() {
  return {.name = "merge",
          .summary = "Join the shards of a sweep",
          .operands = {{"DIR", "results folders", Operand::Count::many}},
          .flags = {path_flag("out", "DIR", "the folder for the joined results")},
          .required_flag = "out",
          .perform = perform_merge};
}

Command schema_command() {
  return {.name = "schema",
          .summary = "Print the JSON Schema of specs, for editors",
          .perform = perform_schema};
}

}  // namespace congest::detail::experiments
