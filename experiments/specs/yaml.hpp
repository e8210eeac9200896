// A YAML document as a tree that knows its lines, with aliases and merge keys resolved.

#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <congest/support/error.hpp>

namespace congest::detail::experiments {

inline constexpr std::size_t kMostYamlDepth = 32;
inline constexpr std::size_t kMostYamlValues = 1'000'000;  // With aliases expanded.

struct Yaml {
  enum class Kind { empty, scalar, list, map };
  using Pointer = std::shared_ptr<const Yaml>;
  struct Entry {
    std::string key;  // In lower case, with '_' for '-'.
    Location where;
    Pointer value;

    // The items of a list, or else the one value.
    [[nodiscard]] std::vector<Pointer> values() const {
      return value->kind == Kind::list ? value->items : std::vector{value};
    }
  };

  Kind kind = Kind::empty;
  Location where{};
  std::string text{};  // A scalar stays text, since only its reader knows the type.
  std::vector<Pointer> items{};
  std::vector<Entry> entries{};  // Keys are distinct.
  std::size_t expanded_size = 1;

  [[nodiscard]] const Entry* find(std::string_view key) const;
};

// Takes UTF-8. Throws InputError, placed in `file`.
Yaml::Pointer parse_yaml(std::string_view text, const std::string& file);

}  // namespace congest::detail::experiments
