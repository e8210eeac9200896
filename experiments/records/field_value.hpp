// The value of a record's field, and its JSON text.

#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace congest::detail {

// This is a template so that FieldValue can use it while FieldValue is still incomplete.
template <class Value>
struct NamedValue {
  std::string name;
  Value value;

  bool operator==(const NamedValue&) const = default;
};

// Null, a flag, a number, text, a list, or a map that keeps the order of its members.
class FieldValue {
 public:
  using Member = NamedValue<FieldValue>;
  using List = std::vector<FieldValue>;
  using Map = std::vector<Member>;

  // A real number. It keeps its digits, since an exact cost may have more than a double holds.
  struct Real {
    double value;
    std::string digits{};  // If empty, the shortest text that reads back as `value`.
  };

  // A long list, held as its JSON text, so that a million edges never become a tree of values.
  class PackedList {
   public:
    void add(const FieldValue& item);
    // Adds one item that is itself a short list.
    void add_row(std::initializer_list<FieldValue> row);
    [[nodiscard]] const std::string& json() const { return json_; }

   private:
    std::string json_ = "[]";
  };

  // NOLINTBEGIN(google-explicit-constructor): these conversions lose nothing.
  FieldValue(std::nullptr_t = nullptr) {}
  template <std::integral Integer>
  FieldValue(Integer number) {
    if constexpr (std::same_as<Integer, bool>) {
      held_ = number;
    } else if (std::in_range<std::int64_t>(number)) {
      held_ = static_cast<std::int64_t>(number);
    } else {
      held_ = static_cast<std::uint64_t>(number);
    }
  }
  FieldValue(double number);  // Null unless it is finite.
  FieldValue(Real number) : held_(std::move(number)) {}
  FieldValue(std::string text) : held_(std::move(text)) {}
  FieldValue(std::string_view text) : held_(std::string(text)) {}
  FieldValue(const char* text) : held_(std::string(text)) {}
  FieldValue(List items) : held_(std::move(items)) {}
  FieldValue(PackedList items) : held_(std::move(items)) {}
  FieldValue(Map members) : held_(std::move(members)) {}
  template <class Kind>
  FieldValue(const std::optional<Kind>& maybe) {
    if (maybe) *this = FieldValue(*maybe);
  }
  // Such as a node's name or a parameter's value.
  template <class... Kinds>
  FieldValue(const std::variant<Kinds...>& either) {
    std::visit([this](const auto& held) { *this = FieldValue(held); }, either);
  }
  // NOLINTEND(google-explicit-constructor)

  // These are not inline, since they are large and have hundreds of callers.
  FieldValue(const FieldValue& other);
  FieldValue(FieldValue&& other) noexcept;
  FieldValue& operator=(const FieldValue& other);
  FieldValue& operator=(FieldValue&& other) noexcept;
  ~FieldValue();

  // A map of all the pairs of name and value.
  template <class Pairs>
  static FieldValue map_of(const Pairs& pairs);
  // Empty unless `json` is one whole JSON value.
  static std::optional<FieldValue> parse(std::string_view json);
  // Parses into this value and reuses its memory, which is quick for a series of similar texts.
  // On invalid JSON, it returns false and the value becomes null.
  bool read(std::string_view json);

  // Null unless the value is a `Kind`: bool, std::int64_t, Real, std::string, List, PackedList or
  // Map.
  template <class Kind>
  [[nodiscard]] const Kind* get_if() const {
    return std::get_if<Kind>(&held_);
  }
  [[nodiscard]] bool is_null() const { return held_.index() == 0; }
  // Whether it is a flag, a number or text.
  [[nodiscard]] bool is_scalar() const;

  // Each of these is empty if the value is of another type.
  [[nodiscard]] std::optional<bool> flag() const;
  [[nodiscard]] std::optional<std::uint64_t> count() const;
  [[nodiscard]] std::optional<double> number() const;
  [[nodiscard]] std::string_view text() const;
  [[nodiscard]] const List& list() const;
  [[nodiscard]] const Map& map() const;
  [[nodiscard]] List unpacked() const;  // The items of a PackedList.

  // A map's member. Null if there is none.
  [[nodiscard]] const FieldValue& operator[](std::string_view name) const;
  // The members, for editing. A value that is not a map becomes an empty map.
  Map& members();
  // A member, for editing. A missing member is added at the end.
  FieldValue& member(std::string_view name);
  void erase(std::string_view name);

  // Text as it is, nothing for null, and anything else as JSON.
  [[nodiscard]] std::string to_text() const;
  // On one line. Bytes that are not UTF-8 become U+FFFD.
  [[nodiscard]] std::string to_json() const;
  void append_json(std::string& json) const;

  // Numbers are equal if their values are, however they are written.
  bool operator==(const FieldValue& other) const;

 private:
  class Parser;

  std::variant<std::monostate, bool, std::int64_t, std::uint64_t, Real, std::string, List,
               PackedList, Map>
      held_;
};

template <class Pairs>
FieldValue FieldValue::map_of(const Pairs& pairs) {
  Map members;
  members.reserve(pairs.size());
  for (const auto& [name, value] : pairs) members.push_back({std::string(name), value});
  return members;
}

}  // namespace congest::detail
