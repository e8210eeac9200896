// Options and parameters. Each is declared once, by a ParameterSpec. Its flag or --set key, its
// spec key, its Python keyword and its entry in the schema all come from that declaration.

#pragma once

#include <any>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace congest {

// Text with a syntax of its own, such as "4GiB", and the typed value that was read from it. The
// text is kept because records and run IDs store it.
struct ParsedText {
  std::string text;
  std::any value;

  explicit(false) operator std::string_view() const { return text; }
  bool operator==(const ParsedText& other) const { return text == other.text; }
  auto operator<=>(const ParsedText& other) const { return text <=> other.text; }
};

using ParameterValue = std::variant<bool, std::int64_t, double, std::string, ParsedText>;

enum class ParameterKind { flag, integer, real, text };

struct ParameterSpec {
  // The structure of a text value. It decides how a list from a spec, Python or C++ becomes text.
  enum class Shape {
    single,
    range,  // LOW..HIGH, or a list of the two ends.
    list,   // Items separated by commas. The flag may be repeated.
    nodes,  // Names of nodes, separated by commas. In a spec, an axis is a list of such lists.
    path,   // A file or folder. A leading ~ is the home folder.
  };

  using Reader = std::function<std::any(std::string_view text)>;

  std::string name;
  ParameterKind kind = ParameterKind::integer;
  std::string fallback{};  // The default, as a user would write it. Empty means no default.
  std::string help{};
  double minimum = 0;
  double maximum = std::numeric_limits<double>::infinity();
  // For text, the only values allowed (any, if empty). For numbers, words that are allowed too.
  std::vector<std::string> choices{};
  // Reads text that has its own syntax, or throws InputError. Parameters::parsed() gives the
  // result.
  Reader read{};
  Shape shape = Shape::single;
  // The parameters that this one replaces. They cannot be given together with it.
  std::vector<std::string> excludes{};
  std::string placeholder{};  // The value's name in --help, such as FILE.
  // A number may also be a formula in n, which stays text until the number of nodes is known.
  bool takes_formula = false;

  // Reads a user's text. Integers may be written 1000000, 1_000_000 or 1e6. Throws InputError.
  [[nodiscard]] ParameterValue parse(std::string_view text) const;
  // Checks a value that has a type already, and converts it to this kind if nothing is lost, as
  // from 1000.0 to 1000. Text is parsed. Throws InputError.
  [[nodiscard]] ParameterValue accept(const ParameterValue& value) const;
};

// Checked values, by name.
class Parameters {
 public:
  using Values = std::map<std::string, ParameterValue, std::less<>>;

  Parameters() = default;
  // Starts with the defaults of `specs`.
  explicit Parameters(const std::vector<ParameterSpec>& specs);

  // Stores the value without checking it.
  void set(const std::string& name, ParameterValue value);
  // Throws InputError if `specs` does not declare the name or does not allow the value.
  void parse(const std::vector<ParameterSpec>& specs, std::string_view name, std::string_view text);

  // Whether the parameter was given or has a default.
  [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
  // Whether the parameter is set to this word, such as "auto".
  [[nodiscard]] bool is(std::string_view name, std::string_view word) const;
  // Whether the parameter is a flag that is set to true.
  [[nodiscard]] bool is_on(std::string_view name) const;

  // These throw std::logic_error if the parameter is unset or of another kind.
  [[nodiscard]] bool flag(std::string_view name) const;
  [[nodiscard]] std::int64_t integer(std::string_view name) const;
  [[nodiscard]] double real(std::string_view name) const;
  [[nodiscard]] const std::string& text(std::string_view name) const;
  // What the parameter's ParameterSpec::read returned, or `unset` if the parameter is not set.
  template <class Value>
  [[nodiscard]] Value parsed(std::string_view name, Value unset = {}) const {
    return has(name) ? std::any_cast<Value>(parsed_text(name).value) : std::move(unset);
  }

  // All parameters that are set, sorted by name.
  [[nodiscard]] const Values& values() const { return values_; }

  bool operator==(const Parameters&) const = default;

 private:
  [[nodiscard]] const ParsedText& parsed_text(std::string_view name) const;

  Values values_;
};

// Text that ParameterSpec::parse reads back as the same value.
std::string to_text(const ParameterValue& value);

}  // namespace congest
