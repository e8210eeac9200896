#include <congest/experiments/command_line.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <optional>
#include <span>

#include <congest/experiments/commands/command.hpp>
#include <congest/experiments/runs/make_record.hpp>
#include <congest/experiments/runs/output/terminal.hpp>
#include <congest/experiments/sweep/mpi_pool.hpp>
#include <congest/sim/crashes.hpp>
#include <congest/support/suggest.hpp>
#include <congest/support/system/deadline.hpp>

namespace congest {
namespace detail::experiments {
namespace {

// A letter means the same in every command.
std::string spellings_of(const ParameterSpec& flag) {
  if (is_one_of(flag.name, {"output", "out"})) return "-o," + flag_spelling(flag.name);
  return (flag.name == "jobs" ? "-j," : "") + flag_spelling(flag.name);
}

void declare(CLI::App& app, const ParameterSpec& flag, bool required) {
  std::string help = flag.help;
  if (flag.kind == ParameterKind::flag) {
    app.add_flag(spellings_of(flag))->description(help);
    return;
  }
  std::string placeholder = flag.kind != ParameterKind::text            ? "N"
                            : flag.shape == ParameterSpec::Shape::nodes ? "A,B,C"
                                                                        : "TEXT";
  if (flag.kind == ParameterKind::text && !flag.choices.empty()) {
    help += fmt::format("; one of {}", fmt::join(flag.choices, ", "));
    placeholder = "CHOICE";
  }
  if (!flag.fallback.empty()) help += fmt::format(" (default: {})", flag.fallback);
  app.add_option(spellings_of(flag))
      ->description(help)
      ->type_name(flag.placeholder.empty() ? placeholder : flag.placeholder)
      ->required(required)
      ->multi_option_policy(flag.shape == ParameterSpec::Shape::list
                                ? CLI::MultiOptionPolicy::TakeAll
                                : CLI::MultiOptionPolicy::Throw);
}

void declare(CLI::App& app, const Operand& operand) {
  CLI::Option* option = app.add_option(operand.name)->description(operand.help);
  option->required(operand.count != Operand::Count::optional);
  if (operand.count == Operand::Count::many) option->expected(1, -1)->allow_extra_args();
}

void refuse_unknown_flags(const Command& command, std::span<const std::string> words) {
  std::vector<std::string> valid{"--help"};
  for (const ParameterSpec& flag : joined({command.flags, command.options})) {
    valid.push_back(flag_spelling(flag.name));
  }
  for (const std::string& word : words) {
    if (word == "--") return;
    const std::string flag = word.substr(0, word.find('='));
    if (flag.starts_with("--") && std::ranges::count(valid, flag) == 0) {
      std::string key = flag.substr(2);
      std::ranges::replace(key, '-', '_');
      const bool settable =
          std::ranges::count(valid, "--set") != 0 && find_spec(model_parameters(), key) != nullptr;
      throw InputError(
          fmt::format("'{}' has no option '{}'", command.name, flag),
          settable
              ? fmt::format("this is a parameter of the protocol, so write --set {}=VALUE", key)
              : suggest(flag, valid));
    }
  }
}

GivenOptions given_flags(const CLI::App& app, const OptionList& flags) {
  GivenOptions given;
  for (const ParameterSpec& flag : flags) {
    const auto& texts = app.get_option(flag_spelling(flag.name))->results();
    if (texts.empty()) continue;
    if (flag.shape == ParameterSpec::Shape::list) {
      given.emplace(flag.name, std::vector<ParameterValue>(texts.begin(), texts.end()));
    } else {
      given.emplace(flag.name, texts.back());
    }
  }
  return given;
}

// Returns nothing if it has printed the help.
std::optional<Arguments> parse_arguments(const Command& command, std::vector<std::string> words,
                                         const Catalog& catalog) {
  refuse_unknown_flags(command, words);
  CLI::App app(command.summary, program_command() + " " + command.name);
  for (const Operand& operand : command.operands) declare(app, operand);
  for (const ParameterSpec& flag : joined({command.flags, command.options})) {
    declare(app, flag, flag.name == command.required_flag);
  }
  try {
    std::ranges::reverse(words);
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    fmt::print("{}", app.help());
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what(), fmt::format("see 'congest {} --help'", command.name));
  }
  Arguments arguments{.flags = checked_options(given_flags(app, command.flags), command.flags),
                      .options = given_flags(app, command.options),
                      .catalog = catalog};
  const auto keep = [&](const std::string& name, const std::string& spelling) {
    const auto& given = app.get_option(spelling)->results();
    if (!given.empty()) arguments.words[name] = given;
  };
  for (const Operand& operand : command.operands) keep(operand.name, operand.name);
  for (const ParameterSpec& flag : command.flags) keep(flag.name, flag_spelling(flag.name));
  return arguments;
}

std::string overview(const std::vector<Command>& commands) {
  std::vector<TextRow> rows;
  rows.reserve(commands.size());
  for (const Command& command : commands) rows.push_back({command.name, command.summary});
  return fmt::format(
      "Simulator for the CONGEST model of distributed computing.\n\n"
      "Usage: congest COMMAND [ARGUMENTS]\n\n{}\n"
      "'congest COMMAND --help' lists a command's options.\n",
      table_text(rows, "l", "  "));
}

int dispatch(std::vector<std::string> words, const Catalog& catalog) {
  catalog.check();
  const std::vector<Command>& commands = all_commands();
  if (words.empty()) {
    std::fputs(overview(commands).c_str(), stderr);
    return exit_status({ErrorKind::refused});
  }
  if (words.size() == 2 && words[0] == "help") words = {words[1], "--help"};
  const std::string name = words.front();
  if (name == "--help" || name == "-h" || name == "help") {
    fmt::print("{}", overview(commands));
    return 0;
  }
  if (name == "--version") {
    fmt::print("congest {}{}\n", program_version(), built_with_mpi() ? " (with MPI)" : "");
    return 0;
  }
  const auto command = std::ranges::find(commands, name, &Command::name);
  if (command == commands.end()) {
    throw InputError(fmt::format("unknown command '{}'", name), suggest_among(name, commands));
  }
  words.erase(words.begin());
  const auto arguments = parse_arguments(*command, std::move(words), catalog);
  return arguments ? command->perform(*arguments) : 0;
}

}  // namespace

int run_command(const std::vector<std::string>& words, const Catalog& catalog) {
  discount_suspensions();
  name_crashing_nodes();
  try {
    const int status = dispatch(words, catalog);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      throw RunError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
    }
    return status;
  } catch (...) {
    const Ending ending = ending_of_exception();
    if (std::ranges::count(words, "--json") != 0) std::puts(make_record(ending).to_json().c_str());
    tell("congest: " + ending.error);
    return exit_status(ending);
  }
}

}  // namespace detail::experiments

int run_command_line(int argc, char** argv, const Catalog& catalog) {
  using namespace detail::experiments;
  if (argc > 0 && *argv[0] != 0) {
    program_command() = shell_word(std::filesystem::path(argv[0]).filename().string());
  }
  return run_command({argv + std::min(argc, 1), argv + argc}, catalog);
}

}  // namespace congest
