// The table of commands, independent of the library that parses the command line.

#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <congest/experiments/runs/run_options.hpp>

namespace congest::detail::experiments {

// A positional argument.
struct Operand {
  enum class Count { one, optional, many };

  std::string name;
  std::string help;
  Count count = Count::one;
};

// The arguments that were given to a command.
struct Arguments {
  // The operands, and the flags that only the command line has, as they were given.
  std::map<std::string, std::vector<std::string>, std::less<>> words{};
  // The values of those flags, with their fallbacks.
  Parameters flags;
  // The other flags. They are still unchecked, like Python's keywords.
  GivenOptions options;
  const Catalog& catalog;

  // These look in `words`, and give nothing for an argument that was left out.
  [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
  [[nodiscard]] std::string word(std::string_view name) const;

  // The operand GRAPH, if it was given. Throws InputError.
  [[nodiscard]] std::optional<Source> graph() const;
  // The options, with the parameters of --set and --oracle-set. Throws InputError.
  [[nodiscard]] RunRequest run_request() const;
};

// In both lists, the name time_limit gives the flag --time-limit.
struct Command {
  std::string name;
  std::string summary;
  int (*perform)(const Arguments&);  // Returns the exit status, or throws.
  std::vector<Operand> operands{};
  OptionList flags{};    // Only on the command line, such as --json.
  OptionList options{};  // These are keywords in Python too.
  std::string required_flag{};
};

// In the order of the help.
const std::vector<Command>& all_commands();
// The `options` of the command with this name.
const OptionList& options_of(std::string_view command);

// Performs a whole command line, without the program's name. Prints any error, and returns the exit
// status.
int run_command(const std::vector<std::string>& words, const Catalog& catalog);

// One for each command.
int perform_run(const Arguments& arguments);
int perform_simulate(const Arguments& arguments);
int perform_solve(const Arguments& arguments);
int perform_info(const Arguments& arguments);
int perform_convert(const Arguments& arguments);
int perform_plot(const Arguments& arguments);
int perform_table(const Arguments& arguments);
int perform_report(const Arguments& arguments);
int perform_merge(const Arguments& arguments);
int perform_pack(const Arguments& arguments);
int perform_reproduce(const Arguments& arguments);
int perform_replay(const Arguments& arguments);
int perform_repeat(const Arguments& arguments);
int perform_audit(const Arguments& arguments);
int perform_search(const Arguments& arguments);
int perform_list(const Arguments& arguments);
int perform_schema(const Arguments& arguments);

}  // namespace congest::detail::experiments
