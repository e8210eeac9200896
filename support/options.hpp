// Options as a user gives them, on the command line, in Python or in C++, and the one place where
// they are checked against their declarations.

#pragma once

#include <concepts>
#include <initializer_list>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <congest/support/parameters.hpp>

namespace congest::detail {

// One of the items of an option such as `only` or `node_inputs`.
struct GivenAssignment {
  std::string key;
  std::vector<ParameterValue> value;  // One value, or the two ends of a range.
};

// A node that crashes, or a link that is down.
struct GivenFault {
  std::vector<ParameterValue> nodes;
  std::vector<ParameterValue> rounds;  // Empty (the default), one round, or a range's two ends.
};

// A bool, a number or text, or a list of those. It has not been checked yet.
struct GivenValue {
  // These are implicit, so that users can write {{"seed", 3}, {"delay", {1, 9}}}.
  template <std::convertible_to<ParameterValue> Value>
  GivenValue(const Value& value) : items{ParameterValue(value)} {}
  // For types such as std::size_t, which do not convert to a ParameterValue.
  template <std::integral Number>
    requires(!std::convertible_to<Number, ParameterValue>)
  GivenValue(Number number) : items{std::to_string(number)} {}
  GivenValue(std::initializer_list<ParameterValue> list) : items(list), is_list(true) {}
  GivenValue(std::vector<ParameterValue> list) : items(std::move(list)), is_list(true) {}
  // These build the option's command-line text, because records and run IDs store that text.
  explicit GivenValue(const std::vector<GivenAssignment>& assignments);
  explicit GivenValue(const std::vector<GivenFault>& faults);

  std::vector<ParameterValue> items;
  bool is_list = false;
};

// Options by name. Giving one name twice throws InputError, where a plain map would drop a value.
struct GivenOptions : std::map<std::string, GivenValue, std::less<>> {
  GivenOptions() = default;
  GivenOptions(std::initializer_list<value_type> options);

  void add(const std::string& name, GivenValue value);
};

// Declare an option that is on or off, one that takes text, and one that names a file or folder.
ParameterSpec switch_flag(std::string name, std::string help);
ParameterSpec text_flag(std::string name, std::string placeholder, std::string help,
                        ParameterSpec::Shape shape = ParameterSpec::Shape::single,
                        ParameterSpec::Reader read = {});
ParameterSpec path_flag(std::string name, std::string placeholder, std::string help);

// The lists, one after another.
std::vector<ParameterSpec> joined(std::initializer_list<std::vector<ParameterSpec>> lists);

// Reads a list such as "weights,ids", and returns the sorted positions of its items in `choices`.
// Throws InputError if the list is empty or has another item. `option` is named in the message.
std::set<std::size_t> parse_choices(std::string_view option, std::string_view list,
                                    const std::vector<std::string>& choices);

// The declaration of this name, or null.
const ParameterSpec* find_spec(const std::vector<ParameterSpec>& specs, std::string_view name);

// Converts the value to the kind that `spec` declares. Throws InputError if it is not allowed.
ParameterValue checked_value(const ParameterSpec& spec, const GivenValue& given);

// Checks the options that `specs` declares, removes them from `given`, and returns them with the
// defaults filled in. Throws InputError for a bad value, or for options that exclude each other.
Parameters take_options(GivenOptions& given, const std::vector<ParameterSpec>& specs);

// Like take_options(), but refuses undeclared options. The message calls them by the noun `kind`.
Parameters checked_options(GivenOptions given, const std::vector<ParameterSpec>& specs,
                           std::string_view kind = "option");

// Throws InputError if one of the given `names` excludes another of them.
void refuse_excluded(const std::vector<std::string>& names,
                     const std::vector<ParameterSpec>& specs);

// Replaces the ~ of "~" and "~/..." by the home folder, as a shell does.
std::string expand_home(std::string path);

}  // namespace congest::detail
