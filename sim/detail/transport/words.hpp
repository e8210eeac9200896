// Turns payloads into words and back. A payload is a number, or a struct, pair, tuple or array of
// payloads.

#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ranges>
#include <tuple>
#include <type_traits>
#include <utility>

#include <congest/sim/model.hpp>

namespace congest::detail {

template <class T>
concept Scalar = (std::is_integral_v<T> || std::is_enum_v<T>) && sizeof(T) <= sizeof(Word);

template <class T>
concept Real = std::same_as<T, float> || std::same_as<T, double>;

template <class T>
inline constexpr std::size_t kWideWords = 0;
template <std::size_t kWords>
inline constexpr std::size_t kWideWords<WideWord<kWords>> = kWords;

template <class T>
concept TupleLike = requires { std::tuple_size<T>::value; };

// A payload whose fields are known only at run time, such as a Python value. It has
// words(word_bits), encode(encoder) and decode(word_bits, message_size, next_word).
template <class T>
concept SelfCoding = requires { typename T::CodesItself; };

struct AnyField {
  template <class T>
  operator T() const;
};

inline constexpr std::size_t kMostFields = 10;

template <class T, class... Fields>
consteval std::size_t count_fields() {
  if constexpr (sizeof...(Fields) <= kMostFields && requires { T{Fields{}..., AnyField{}}; }) {
    return count_fields<T, Fields..., AnyField>();
  } else {
    return sizeof...(Fields);
  }
}

template <class T>
concept PlainStruct =
    std::is_class_v<T> && std::is_aggregate_v<T> && count_fields<T>() <= kMostFields &&
    (count_fields<T>() > 0 || std::is_empty_v<T>);

// Calls visit(fields...).
template <class T, class Visit>
[[gnu::always_inline]] constexpr auto with_fields(T& whole, Visit visit) {
  using Plain = std::remove_const_t<T>;
  if constexpr (TupleLike<Plain>) {
    return std::apply(visit, whole);
  } else {
    constexpr std::size_t kCount = count_fields<Plain>();
    // clang-format off
    if constexpr (kCount == 0) { return visit(); }
    else if constexpr (kCount == 1) { auto& [a] = whole; return visit(a); }
    else if constexpr (kCount == 2) { auto& [a, b] = whole; return visit(a, b); }
    else if constexpr (kCount == 3) { auto& [a, b, c] = whole; return visit(a, b, c); }
    else if constexpr (kCount == 4) { auto& [a, b, c, d] = whole; return visit(a, b, c, d); }
    else if constexpr (kCount == 5) { auto& [a, b, c, d, e] = whole; return visit(a, b, c, d, e); }
    else if constexpr (kCount == 6) { auto& [a, b, c, d, e, f] = whole; return visit(a, b, c, d, e, f); }
    else if constexpr (kCount == 7) { auto& [a, b, c, d, e, f, g] = whole; return visit(a, b, c, d, e, f, g); }
    else if constexpr (kCount == 8) { auto& [a, b, c, d, e, f, g, h] = whole; return visit(a, b, c, d, e, f, g, h); }
    else if constexpr (kCount == 9) { auto& [a, b, c, d, e, f, g, h, i] = whole; return visit(a, b, c, d, e, f, g, h, i); }
    else { auto& [a, b, c, d, e, f, g, h, i, j] = whole; return visit(a, b, c, d, e, f, g, h, i, j); }
    // clang-format on
  }
}

constexpr std::size_t words_for(unsigned bits, unsigned word_bits) {
  return (bits + word_bits - 1) / word_bits;
}

// What a type is made of.
struct Shape {
  std::size_t words = 0;
  std::size_t floats = 0;
  std::size_t doubles = 0;
  bool sendable = true;
  bool self_coding = false;

  constexpr Shape operator+(const Shape& other) const {
    return {words + other.words, floats + other.floats, doubles + other.doubles,
            sendable && other.sendable, self_coding || other.self_coding};
  }
  // Whether the number of words is independent of word_bits.
  [[nodiscard]] constexpr bool fixed() const { return floats + doubles == 0 && !self_coding; }
};

template <class T>
consteval Shape shape_of();

template <class... Fields>
struct FieldTypes {
  static constexpr Shape kShape = (Shape{} + ... + shape_of<std::remove_cv_t<Fields>>());
};

struct ListFields {
  template <class... Fields>
  FieldTypes<Fields...> operator()(Fields&... /*fields*/) const {
    return {};
  }
};

template <class T>
consteval Shape shape_of() {
  if constexpr (Scalar<T>) {
    return {.words = 1};
  } else if constexpr (Real<T>) {
    return std::same_as<T, float> ? Shape{.floats = 1} : Shape{.doubles = 1};
  } else if constexpr (kWideWords<T> != 0) {
    return {.words = kWideWords<T>};
  } else if constexpr (SelfCoding<T>) {
    return {.self_coding = true};
  } else if constexpr (TupleLike<T> || PlainStruct<T>) {
    return decltype(with_fields(std::declval<T&>(), ListFields{}))::kShape;
  } else {
    return {.sendable = false};
  }
}

template <class T>
inline constexpr Shape kShapeOf = shape_of<T>();

template <class T>
concept Payload = kShapeOf<T>.sendable;

// Strings are excluded, because users would not expect each letter to take a whole word.
template <class T>
concept PayloadRange = !Payload<T> && std::ranges::forward_range<const T> &&
                       Payload<std::ranges::range_value_t<const T>> &&
                       !std::same_as<std::ranges::range_value_t<const T>, char>;

// A class template, so that the compiler reports each type only once.
template <class T>
struct MustBeSendable {
  static constexpr bool kHolds = Payload<T> || PayloadRange<T>;
  static_assert(kHolds,
                "this type cannot be sent. A message holds integers, enums, floats, doubles and "
                "WideWords; structs (of up to 10 fields), pairs, tuples and std::arrays of those; "
                "and vectors or spans of any of these");
};

template <class T>
constexpr std::size_t words_in(unsigned word_bits) {
  constexpr Shape kShape = kShapeOf<T>;
  if constexpr (kShape.fixed()) return kShape.words;
  if constexpr (SelfCoding<T>) {
    return T::words(word_bits);
  } else if constexpr (kShape.self_coding) {
    return []<class... Fields>(FieldTypes<Fields...> /*types*/, unsigned bits) {
      return (words_in<Fields>(bits) + ...);
    }(decltype(with_fields(std::declval<T&>(), ListFields{})){}, word_bits);
  }
  return kShape.words + kShape.floats * words_for(32, word_bits) +
         kShape.doubles * words_for(64, word_bits);
}

template <class Part>
std::size_t words_of(const Part& part, unsigned word_bits) {
  if constexpr (SelfCoding<Part>) {
    return part.words(word_bits);
  } else if constexpr (Payload<Part>) {
    return words_in<Part>(word_bits);
  } else {
    return std::ranges::distance(part) *
           words_in<std::ranges::range_value_t<const Part>>(word_bits);
  }
}

template <Real T>
using BitsOf = std::conditional_t<std::same_as<T, float>, std::uint32_t, std::uint64_t>;

// What is needed to check that a message's numbers fit in a word.
struct Magnitudes {
  Word all_bits = 0;
  bool any_negative = false;
};

// Calls put(word) for each word of what it is given. A negative number keeps its two's complement.
template <class Put>
struct Encoder {
  unsigned word_bits;
  Put put;
  Magnitudes magnitudes{};

  template <class T>
  [[gnu::always_inline]] void add(const T& part) {
    if constexpr (std::is_enum_v<T>) {
      add(static_cast<std::underlying_type_t<T>>(part));
    } else if constexpr (std::signed_integral<T>) {
      const auto word = static_cast<Word>(std::int64_t{part});
      magnitudes.all_bits |= part < 0 ? -word : word;
      magnitudes.any_negative |= part < 0;
      put(word);
    } else if constexpr (Scalar<T>) {
      magnitudes.all_bits |= part;
      put(Word{part});
    } else if constexpr (Real<T>) {
      spread(std::bit_cast<BitsOf<T>>(part), words_in<T>(word_bits));
    } else if constexpr (kWideWords<T> != 0) {
      spread(part.value, kWideWords<T>);
    } else if constexpr (SelfCoding<T>) {
      part.encode(*this);
    } else if constexpr (Payload<T>) {
      with_fields(part, [this](const auto&... fields) { (this->add(fields), ...); });
    } else {
      for (const std::ranges::range_value_t<const T>& item : part) add(item);
    }
  }

  // Lowest bits first. The last word gets all remaining bits, so the width check detects an
  // overflow.
  void spread(Word bits, std::size_t words) {
    for (; words > 1; --words) {
      const Word rest = word_bits < 64 ? bits >> word_bits : 0;
      add(rest == 0 ? bits : bits ^ rest << word_bits);
      bits = rest;
    }
    add(bits);
  }
};

template <class NextWord>
Word gather(std::size_t words, unsigned word_bits, NextWord& next_word) {
  Word bits = 0;
  for (std::size_t shift = 0; shift < words * word_bits; shift += word_bits) {
    const Word word = next_word();
    if (shift < 64) bits |= word << shift;
  }
  return bits;
}

// Fills a payload from next_word(), called once for each of its words.
template <class T, class NextWord>
[[gnu::always_inline]] inline void decode(T& payload, [[maybe_unused]] unsigned word_bits,
                                          NextWord& next_word) {
  if constexpr (Scalar<T>) {
    payload = static_cast<T>(next_word());
  } else if constexpr (Real<T>) {
    payload = std::bit_cast<T>(
        static_cast<BitsOf<T>>(gather(words_in<T>(word_bits), word_bits, next_word)));
  } else if constexpr (kWideWords<T> != 0) {
    payload.value = gather(kWideWords<T>, word_bits, next_word);
  } else if constexpr (SelfCoding<T>) {
    payload.decode(word_bits, words_in<T>(word_bits), next_word);
  } else {
    with_fields(payload, [&](auto&... fields) { (decode(fields, word_bits, next_word), ...); });
  }
}

}  // namespace congest::detail
