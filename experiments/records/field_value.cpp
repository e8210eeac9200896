#include <congest/experiments/records/field_value.hpp>

#include <fmt/compile.h>
#include <fmt/format.h>
#include <rapidjson/reader.h>
#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <type_traits>

#include <congest/experiments/records/fields.hpp>
#include <congest/support/unicode.hpp>

namespace congest::detail {
namespace {

void append_quoted(std::string& json, const std::string& text) {
  // Nearly all text needs no escapes, and copying it is much faster than the writer.
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (std::ranges::all_of(text, is_plain)) {
    json += '"';
    json += text;
    json += '"';
    return;
  }
  const std::string valid = valid_utf8(text);
  rapidjson::StringBuffer quoted;
  rapidjson::Writer<rapidjson::StringBuffer> writer(quoted);
  writer.String(valid.data(), static_cast<rapidjson::SizeType>(valid.size()));
  json += quoted.GetString();
}

// Ends a list or map whose items were each followed by a comma.
void close_with(std::string& json, char bracket) {
  if (json.back() == ',') json.pop_back();
  json += bracket;
}

template <class Items>
void append_list(std::string& json, const Items& items) {
  json += '[';
  for (const FieldValue& item : items) {
    item.append_json(json);
    json += ',';
  }
  close_with(json, ']');
}

// Removes the closing bracket of a list, so that another item can follow.
void reopen_list(std::string& json) {
  json.pop_back();
  if (json.size() > 1) json += ',';
}

}  // namespace

// Overwrites a value with the events of RapidJSON's reader, whose own tree would round exact costs.
class FieldValue::Parser : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, Parser> {
 public:
  explicit Parser(FieldValue& root) : root_(root) {}

  // NOLINTBEGIN(readability-identifier-naming): RapidJSON calls these.
  bool Null() { return add<std::monostate>(std::monostate()); }
  bool Bool(bool flag) { return add<bool>(flag); }
  bool RawNumber(const char* digits, std::size_t size, bool /*copy*/) {
    const auto reads_as = [&](auto& number) {
      const auto [end, error] = std::from_chars(digits, digits + size, number);
      return error == std::errc{} && end == digits + size;
    };
    if (std::int64_t whole = 0; reads_as(whole)) return add<std::int64_t>(whole);
    if (std::uint64_t large = 0; reads_as(large)) return add<std::uint64_t>(large);
    double real = 0;
    return reads_as(real) && add<Real>(Real{real, {digits, size}});
  }
  bool String(const char* text, std::size_t size, bool /*copy*/) {
    return add<std::string>(std::string_view(text, size));
  }

  bool StartObject() {
    FieldValue& place = next_place();
    as<Map>(place).reserve(depth_ == 0 ? kUsualFields : kUsualMembers);
    return open(place);
  }
  bool Key(const char* name, std::size_t size, bool /*copy*/) {
    auto& [map, count] = open_[depth_ - 1];
    std::string& held = item_at(as<Map>(*map), count++).name;
    if (held != std::string_view(name, size)) held.assign(name, size);
    return true;
  }
  bool EndObject(std::size_t size) { return close<Map>(size); }
  bool StartArray() {
    const bool in_record = depth_ == 1 && !root_.map().empty();
    const FieldSpec* field = in_record ? find_field(root_.map()[open_[0].count - 1].name) : nullptr;
    FieldValue& place = next_place();
    if (field != nullptr && field->type == FieldType::long_list) {
      place.held_.emplace<PackedList>();
    } else {
      as<List>(place);
    }
    return open(place);
  }
  bool EndArray(std::size_t size) { return close<List>(size); }
  // NOLINTEND(readability-identifier-naming)

 private:
  static constexpr std::size_t kUsualFields = 48;
  static constexpr std::size_t kUsualMembers = 6;

  // A list or map that has begun and not ended, and the number of items that it has so far.
  struct Container {
    FieldValue* value;
    std::size_t count;
  };

  template <class Kind>
  static Kind& as(FieldValue& value) {
    Kind* held = std::get_if<Kind>(&value.held_);
    return held != nullptr ? *held : value.held_.emplace<Kind>();
  }
  template <class Item>
  static Item& item_at(std::vector<Item>& items, std::size_t index) {
    return index < items.size() ? items[index] : items.emplace_back();
  }

  FieldValue& next_place() {
    if (depth_ == 0) return root_;
    auto& [parent, count] = open_[depth_ - 1];
    if (auto* members = std::get_if<Map>(&parent->held_)) return (*members)[count - 1].value;
    auto* items = std::get_if<List>(&parent->held_);
    return items != nullptr ? item_at(*items, count++) : item_to_pack_;
  }
  bool finish_item() {
    auto* packed = depth_ == 0 ? nullptr : std::get_if<PackedList>(&open_[depth_ - 1].value->held_);
    if (packed != nullptr) packed->add(item_to_pack_);
    return true;
  }
  template <class Kind, class Content>
  bool add(Content&& content) {
    as<Kind>(next_place()) = std::forward<Content>(content);
    return finish_item();
  }
  bool open(FieldValue& container) {
    if (depth_ == open_.size()) return false;
    open_[depth_++] = {&container, 0};
    return true;
  }
  template <class Kind>
  bool close(std::size_t size) {
    if (auto* items = std::get_if<Kind>(&open_[--depth_].value->held_)) items->resize(size);
    return finish_item();
  }

  FieldValue& root_;
  FieldValue item_to_pack_;
  std::array<Container, 64> open_{};
  std::size_t depth_ = 0;
};

FieldValue::FieldValue(const FieldValue& other) = default;
FieldValue::FieldValue(FieldValue&& other) noexcept = default;
FieldValue& FieldValue::operator=(const FieldValue& other) = default;
FieldValue& FieldValue::operator=(FieldValue&& other) noexcept = default;
FieldValue::~FieldValue() = default;

bool FieldValue::read(std::string_view json) {
  if (json.starts_with("\xEF\xBB\xBF")) json.remove_prefix(3);  // An editor's byte order mark.
  std::string copy(json);
  rapidjson::InsituStringStream stream(copy.data());
  Parser parser(*this);
  constexpr unsigned kFlags = rapidjson::kParseInsituFlag | rapidjson::kParseNumbersAsStringsFlag;
  const bool valid = is_utf8(json) &&
                     !rapidjson::Reader().Parse<kFlags>(stream, parser).IsError() &&
                     stream.Tell() == json.size();
  if (!valid) *this = nullptr;
  return valid;
}

std::optional<FieldValue> FieldValue::parse(std::string_view json) {
  FieldValue value;
  if (!value.read(json)) return std::nullopt;
  return {std::move(value)};
}

void FieldValue::PackedList::add(const FieldValue& item) {
  reopen_list(json_);
  item.append_json(json_);
  json_ += ']';
}

void FieldValue::PackedList::add_row(std::initializer_list<FieldValue> row) {
  reopen_list(json_);
  append_list(json_, row);
  json_ += ']';
}

FieldValue::FieldValue(double number) {
  if (std::isfinite(number)) held_ = Real{number};
}

bool FieldValue::is_scalar() const {
  return !is_null() && get_if<List>() == nullptr && get_if<PackedList>() == nullptr &&
         get_if<Map>() == nullptr;
}

std::optional<bool> FieldValue::flag() const {
  const auto* flag = get_if<bool>();
  return flag != nullptr ? std::optional(*flag) : std::nullopt;
}

std::optional<std::uint64_t> FieldValue::count() const {
  if (const auto* large = get_if<std::uint64_t>()) return *large;
  const auto* whole = get_if<std::int64_t>();
  if (whole == nullptr || *whole < 0) return std::nullopt;
  return static_cast<std::uint64_t>(*whole);
}

std::optional<double> FieldValue::number() const {
  if (const auto* real = get_if<Real>()) return real->value;
  if (const auto* whole = get_if<std::int64_t>()) return static_cast<double>(*whole);
  if (const auto* large = get_if<std::uint64_t>()) return static_cast<double>(*large);
  return std::nullopt;
}

std::string_view FieldValue::text() const {
  const auto* text = get_if<std::string>();
  return text != nullptr ? *text : std::string_view();
}

const FieldValue::List& FieldValue::list() const {
  static const List none;
  const auto* items = get_if<List>();
  return items != nullptr ? *items : none;
}

const FieldValue::Map& FieldValue::map() const {
  static const Map none;
  const auto* members = get_if<Map>();
  return members != nullptr ? *members : none;
}

FieldValue::List FieldValue::unpacked() const {
  const auto* packed = get_if<PackedList>();
  return packed != nullptr ? std::get<List>(parse(packed->json()).value().held_) : list();
}

const FieldValue& FieldValue::operator[](std::string_view name) const {
  static const FieldValue none;
  for (const Member& member : map()) {
    if (member.name == name) return member.value;
  }
  return none;
}

FieldValue::Map& FieldValue::members() {
  return get_if<Map>() != nullptr ? std::get<Map>(held_) : held_.emplace<Map>();
}

FieldValue& FieldValue::member(std::string_view name) {
  const auto found = std::ranges::find(members(), name, &Member::name);
  return found != map().end() ? found->value
                              : members().emplace_back(Member{std::string(name), {}}).value;
}

void FieldValue::erase(std::string_view name) {
  if (auto* members = std::get_if<Map>(&held_)) {
    std::erase_if(*members, [&](const Member& member) { return member.name == name; });
  }
}

std::string FieldValue::to_text() const {
  return is_null() || get_if<std::string>() != nullptr ? std::string(text()) : to_json();
}

std::string FieldValue::to_json() const {
  std::string json;
  append_json(json);
  return json;
}

void FieldValue::append_json(std::string& json) const {
  const auto append = [&]<class Kind>(const Kind& held) {
    if constexpr (std::is_same_v<Kind, std::monostate>) {
      json += "null";
    } else if constexpr (std::is_same_v<Kind, bool>) {
      json += held ? "true" : "false";
    } else if constexpr (std::is_integral_v<Kind>) {
      const fmt::format_int digits(held);
      json.append(digits.data(), digits.size());
    } else if constexpr (std::is_same_v<Kind, Real>) {
      json += held.digits.empty() ? fmt::format(FMT_COMPILE("{}"), held.value) : held.digits;
    } else if constexpr (std::is_same_v<Kind, std::string>) {
      append_quoted(json, held);
    } else if constexpr (std::is_same_v<Kind, PackedList>) {
      json += held.json();
    } else if constexpr (std::is_same_v<Kind, List>) {
      append_list(json, held);
    } else {
      json += '{';
      for (const auto& [name, value] : held) {
        append_quoted(json, name);
        json += ':';
        value.append_json(json);
        json += ',';
      }
      close_with(json, '}');
    }
  };
  std::visit(append, held_);
}

bool FieldValue::operator==(const FieldValue& other) const {
  if (get_if<Real>() != nullptr || other.get_if<Real>() != nullptr) {
    return number() == other.number();
  }
  if (!text().empty()) return text() == other.text();
  if (get_if<Map>() != nullptr) return other.get_if<Map>() != nullptr && map() == other.map();
  if (get_if<List>() != nullptr && other.get_if<List>() != nullptr) return list() == other.list();
  return to_json() == other.to_json();
}

}  // namespace congest::detail
