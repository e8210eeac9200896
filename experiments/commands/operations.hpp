// The work of the commands that Python shares with the command line. Each call checks its options
// and throws InputError, also for an output that would replace an input or a sweep's results.

#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <congest/experiments/artifacts/reproduce.hpp>
#include <congest/experiments/commands/command.hpp>
#include <congest/experiments/sweep/sweep.hpp>

namespace congest::detail::experiments {

// The settings for a sweep of the spec at the path `spec`.
SweepOptions sweep_options(const std::string& spec, const GivenOptions& given);

// Writes the artifact, and returns a line for the user.
std::string pack_with(const std::string& results, const std::string& output,
                      const std::vector<std::string>& includes, const GivenOptions& given);
// Runs the artifact's sweep again, and compares the records.
Reproduction reproduce_with(const std::string& artifact, const GivenOptions& given,
                            const Catalog& catalog);

// What `info --json` prints.
std::string info_record(const Instance& instance, const Input& input, bool exact_diameters);

// Draws a figure of `results`, which is a results folder or its results.jsonl.
void plot_results(const std::filesystem::path& results, const GivenOptions& options,
                  const std::filesystem::path& output, Notes& notes);

// Writes a table of `results` to `output`, or returns its text if there is no output.
std::string tabulate_results(const std::filesystem::path& results, const GivenOptions& options,
                             const std::optional<std::filesystem::path>& output, Notes& notes);

// Runs the protocol or solver, and writes the page or picture.
void replay_run(const CheckedRequest& checked, const std::filesystem::path& output, Notes& notes);

// What an audit found.
struct AuditResult {
  std::vector<std::string> findings{};   // Empty if the protocol passes.
  std::vector<std::string> relies_on{};  // Such as "the IDs 1 to n".

  // The audit's last line.
  [[nodiscard]] std::string conclusion(const std::string& protocol) const;
};

// Audits the protocol on `graph`, or else on four small graphs, and passes the text about each
// graph to `report`. It forks. Throws InputError, and TimeoutError at the request's time limit.
AuditResult audit_protocol(CheckedRequest checked, std::optional<Source> graph, Notes& notes,
                           const std::function<void(const std::string&)>& report);

}  // namespace congest::detail::experiments
