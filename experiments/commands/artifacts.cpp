// congest pack and reproduce.

#include <fmt/format.h>

#include <congest/experiments/commands/command.hpp>
#include <congest/experiments/commands/operations.hpp>

namespace congest::detail::experiments {
namespace {

ParameterSpec spec_folder_flag() {
  return path_flag("spec_folder", "DIR", "the folder of the spec, if you have moved files");
}

OptionList pack_options() {
  return {spec_folder_flag(),
          switch_flag("allow_home",
                      "pack inputs and code even if they contain the path of your home folder")};
}

OptionList reproduce_options() {
  return {
      path_flag("out", "DIR", "keep the new results in this new folder"),
      *find_spec(run_command_options(), "jobs"), *find_spec(run_command_options(), "shard"),
      switch_flag("run_code", "run the artifact's Python code; it can do anything that you can"),
      spec_folder_flag()};
}

ArtifactSource artifact_source(const std::string& path, const Parameters& options) {
  ArtifactSource source{.folder = expand_home(path)};
  if (!options.has("spec_folder")) return source;
  if (is_regular_file(source.folder) || exists(source.folder / kManifestFile)) {
    throw InputError("an artifact contains its own inputs", "leave out --spec-folder");
  }
  source.spec_folder = options.text("spec_folder");
  return source;
}

int perform_pack(const Arguments& arguments, const Catalog& /*catalog*/) {
  fmt::print("{}\n", pack_with(arguments.word("RESULTS"), arguments.flags.text("output"),
                               arguments.all("include"), arguments.options));
  return 0;
}

int perform_reproduce(const Arguments& arguments, const Catalog& catalog) {
  return reproduce_with(arguments.word("ARTIFACT"), arguments.options, catalog).status;
}

}  // namespace

std::string pack_with(const std::string& results, const std::string& output,
                      const std::vector<std::string>& includes, const GivenOptions& given) {
  const Parameters options = checked_options(given, pack_options());
  ArtifactSource source = artifact_source(results, options);
  for (const std::string& path : includes) source.includes.emplace_back(expand_home(path));
  return pack_results(source, output, options.flag("allow_home"));
}

Reproduction reproduce_with(const std::string& artifact, const GivenOptions& given,
                            const Catalog& catalog) {
  const Parameters flags = checked_options(given, reproduce_options());
  ReproduceOptions options{.source = artifact_source(artifact, flags),
                           .run_code = flags.flag("run_code")};
  if (flags.has("out")) options.out = flags.text("out");
  if (flags.has("jobs")) options.jobs = static_cast<unsigned>(flags.integer("jobs"));
  if (flags.has("shard")) options.shard = flags.parsed<Shard>("shard");
  return reproduce(options, catalog);
}

Command pack_command() {
  return {.name = "pack",
          .summary = "Put a sweep's spec, inputs and records into one file",
          .operands = {{"RESULTS", "a results folder"}},
          .flags = {path_flag("output", "FILE", "the artifact, whose name ends in .tar.gz"),
                    text_flag(
                        "include", "PATH",
                        "also pack this file or folder, such as your source code; may be repeated",
                        ParameterSpec::Shape::list)},
          .options = pack_options(),
          .required_flag = "output",
          .perform = perform_pack};
}

Command reproduce_command() {
  return {.name = "reproduce",
          .summary = "Run a packed sweep again, and say how many runs agree",
          .operands = {{"ARTIFACT", "a file from 'congest pack', or a results folder"}},
          .options = reproduce_options(),
          .perform = perform_reproduce};
}

}  // namespace congest::detail::experiments
