// congest search.

#include <congest/experiments/search/search.hpp>

#include <fmt/format.h>

#include <csignal>

#include <congest/experiments/commands/command.hpp>
#include <congest/experiments/runs/output/terminal.hpp>

namespace congest::detail::experiments {

int perform_search(const Arguments& arguments) {
  SearchRequest asked(arguments.catalog.algorithm(arguments.word("PROTOCOL")),
                      arguments.run_request(), arguments.catalog);
  const std::string& output = arguments.flags.text("output");
  Notes notes;
  asked.load(arguments.graph(), output, notes);
  tell_notes(std::exchange(notes, {}));
  const SearchOutcome outcome = search_worst(asked, {.output = output}, notes);
  tell_notes(notes);
  fmt::print("{}", arguments.flags.flag("json") ? outcome.json + '\n' : outcome.text);
  if (!outcome.ending.ok()) tell("congest: " + outcome.ending.error);
  return outcome.interrupted ? 128 + SIGINT : exit_status(outcome.ending);
}

}  // namespace congest::detail::experiments
