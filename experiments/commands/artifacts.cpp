// congest pack and reproduce.

#include <fmt/format.h>

#include <congest/experiments/commands/operations.hpp>

namespace congest::detail::experiments {
namespace {

ArtifactSource artifact_source(const std::string& path, const Parameters& options) {
  ArtifactSource source{.folder = expand_home(path)};
  if (!options.has("spec_folder")) return source;
  if (is_regular_file(source.folder) || exists(source.folder / kManifestFile)) {
    throw InputError("an artifact contains its own inputs", "leave out --spec-folder");
  }
  source.spec_folder = options.text("spec_folder");
  return source;
}

}  // namespace

std::string pack_with(const std::string& results, const std::string& output,
                      const std::vector<std::string>& includes, const GivenOptions& given) {
  const Parameters options = checked_options(given, options_of("pack"));
  ArtifactSource source = artifact_source(results, options);
  for (const std::string& path : includes) source.includes.emplace_back(expand_home(path));
  return pack_results(source, output, options.flag("allow_home"));
}

Reproduction reproduce_with(const std::string& artifact, const GivenOptions& given,
                            const Catalog& catalog) {
  const Parameters flags = checked_options(given, options_of("reproduce"));
  ReproduceOptions options{.source = artifact_source(artifact, flags),
                           .run_code = flags.flag("run_code")};
  if (flags.has("out")) options.out = flags.text("out");
  if (flags.has("jobs")) options.jobs = static_cast<unsigned>(flags.integer("jobs"));
  if (flags.has("shard")) options.shard = flags.parsed<Shard>("shard");
  return reproduce(options, catalog);
}

int perform_pack(const Arguments& arguments) {
  fmt::print("{}\n", pack_with(arguments.word("RESULTS"), arguments.flags.text("output"),
                               arguments.all("include"), arguments.options));
  return 0;
}

int perform_reproduce(const Arguments& arguments) {
  return reproduce_with(arguments.word("ARTIFACT"), arguments.options, arguments.catalog).status;
}

}  // namespace congest::detail::experiments
