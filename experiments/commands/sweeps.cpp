// congest run, merge and schema.

#include <fmt/format.h>

#include <congest/experiments/commands/operations.hpp>
#include <congest/experiments/store/merge.hpp>

namespace congest::detail::experiments {

SweepOptions sweep_options(const std::string& spec, const GivenOptions& given) {
  const Parameters flags = checked_options(given, options_of("run"));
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

int perform_run(const Arguments& arguments) {
  SweepOptions options = sweep_options(arguments.word("SPEC"), arguments.options);
  options.mpi = arguments.flags.flag("mpi");
  if (!arguments.flags.flag("dry_run")) return run_sweep(options, arguments.catalog).status;
  preview_sweep(options, arguments.catalog);
  return 0;
}

int perform_merge(const Arguments& arguments) {
  const std::vector<std::string> folders = arguments.all("DIR");
  return merge_folders({folders.begin(), folders.end()}, arguments.flags.text("out"));
}

int perform_schema(const Arguments& arguments) {
  fmt::print("{}", schema_text(arguments.catalog));
  return 0;
}

}  // namespace congest::detail::experiments
