#include <congest/experiments/records/record.hpp>

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include <congest/experiments/records/upgrade.hpp>
#include <congest/support/transformed.hpp>
#include <congest/support/words.hpp>

namespace congest {
namespace {

using detail::ErrorKind;
using detail::FieldValue;

struct ErrorSpelling {
  ErrorKind kind;
  std::string_view name;
  std::string_view status;
};

constexpr auto kErrorKinds = std::to_array<ErrorSpelling>({
    {ErrorKind::refused, "refused", "refused"},
    {ErrorKind::input_changed, "input_changed", "refused"},
    {ErrorKind::model_violation, "model_violation", "failed"},
    {ErrorKind::wrong_answer, "wrong_answer", "failed"},
    {ErrorKind::failed, "failed", "failed"},
    {ErrorKind::time_limit, "time_limit", "timeout"},
    {ErrorKind::memory_limit, "memory_limit", "failed"},
    {ErrorKind::other_limit, "other_limit", "failed"},
});

const ErrorSpelling& spelling_of(ErrorKind kind) {
  return *std::ranges::find(kErrorKinds, kind, &ErrorSpelling::kind);
}

// A hash table with linear probing. Every field of every stored record is looked up by name, and
// std::unordered_map takes twice as long for that.
using FieldSlots = std::array<const detail::FieldSpec*, 512>;

// The slot that holds this field, or else the empty slot where it belongs.
std::size_t slot_of_field(const FieldSlots& slots, std::string_view name) {
  const auto letter = [&](std::size_t at) -> std::size_t {
    return at < name.size() ? static_cast<unsigned char>(name[at]) : 0;
  };
  std::size_t slot = 61 * name.size() + 17 * letter(0) + 5 * letter(name.size() - 1) + letter(2);
  while (slots[slot %= slots.size()] != nullptr && slots[slot]->name != name) ++slot;
  return slot;
}

// A name may hold dots itself, so each dot is tried as the end of the first step. A list's item is
// found by its `name`, as a phase is, or by its position.
const FieldValue& follow(const FieldValue& place, std::string_view path) {
  const FieldValue& whole = place[path];
  if (!whole.is_null()) return whole;
  for (std::size_t end = 0; end != path.npos;) {
    end = path.find('.', end + 1);
    const std::string_view step = path.substr(0, end);
    const FieldValue* inner = end == path.npos ? &whole : &place[step];
    if (const FieldValue::List& items = place.list(); !items.empty()) {
      const auto named =
          std::ranges::find(items, step, [](auto& item) { return item["name"].text(); });
      const auto index = static_cast<std::size_t>(
          named != items.end() ? named - items.begin() : detail::parse_integer(step).value_or(-1));
      if (index < items.size()) inner = &items[index];
    }
    if (inner->is_null()) continue;
    const FieldValue& found = end == path.npos ? *inner : follow(*inner, path.substr(end + 1));
    if (!found.is_null()) return found;
  }
  return whole;
}

using ColumnVisitor = std::function<void(std::string_view, const FieldValue&)>;

void visit_columns(const FieldValue& value, std::string& path, const ColumnVisitor& visit) {
  if (value.is_null() || value.is_scalar()) return visit(path, value);
  const std::size_t length = path.size();
  for (const auto& [name, member] : value.map()) {
    if (length == 0 && member.is_scalar()) {
      visit(name, member);
      continue;
    }
    if (length != 0) path += '.';
    visit_columns(member, path += name, visit);
    path.resize(length);
  }
  if (path != "phases") return;
  for (const FieldValue& phase : value.list()) {
    for (const auto& [name, member] : phase.map()) {
      if (name == "name") continue;
      path.append(".").append(phase["name"].text()).append(".").append(name);
      visit_columns(member, path, visit);
      path.resize(length);
    }
  }
}

std::vector<std::pair<FieldValue, FieldValue>> pairs_in(const FieldValue::List& rows) {
  return detail::transformed(
      rows, [](auto& row) { return std::pair(row.list().at(0), row.list().at(1)); });
}

}  // namespace

RunRecord::RunRecord() {
  fields_.members().reserve(detail::kRecordFields.size() / 2);
  set<"format">(detail::kRecordFormat);
  set<"version">(detail::program_version());
}

std::optional<RunRecord> RunRecord::parse(std::string_view line, const Location& place) {
  RunRecord record;
  if (!record.read(line, place)) return std::nullopt;
  return {std::move(record)};
}

bool RunRecord::read(std::string_view line, const Location& place) {
  const bool is_object = fields_.read(line) && fields_.get_if<Value::Map>() != nullptr;
  index_fields();
  if (const Value& format = (*this)["format"]; format.number() > detail::kRecordFormat) {
    throw InputError(
        place,
        fmt::format("congest {} wrote this in format {}, and this release reads up to {}",
                    get<"version">(), format.to_text(), detail::kRecordFormat),
        "use a later release of congest");
  }
  if (is_object) detail::upgrade(*this);
  return is_object;
}

void RunRecord::index_fields() {
  const Value::Map& members = fields_.members();
  positions_ = {};
  // Backwards, so that the first of two equal names wins.
  for (auto position = static_cast<std::uint32_t>(members.size()); position > 0; --position) {
    const detail::FieldSpec* field = detail::find_field(members[position - 1].name);
    if (field != nullptr) positions_[field - detail::kRecordFields.data()] = position;
  }
}

const FieldValue& RunRecord::field_at(std::size_t index) const {
  static const Value absent;
  return positions_[index] == 0 ? absent : fields_.map()[positions_[index] - 1].value;
}

FieldValue& RunRecord::edit_field(std::size_t index) {
  Value::Map& members = fields_.members();
  if (positions_[index] == 0) {
    members.push_back({std::string(detail::kRecordFields[index].name), {}});
    positions_[index] = static_cast<std::uint32_t>(members.size());
  }
  return members[positions_[index] - 1].value;
}

bool RunRecord::ok() const { return get<"status">() == "ok"; }

std::vector<std::pair<FieldValue, FieldValue>> RunRecord::solution() const {
  return pairs_in(get<"solution">());
}

std::vector<std::pair<FieldValue, FieldValue>> RunRecord::values() const {
  return pairs_in(get<"values">());
}

std::vector<std::pair<FieldValue, FieldValue>> RunRecord::outputs(std::string_view name) const {
  return pairs_in(fields_["outputs"][name].unpacked());
}

const FieldValue& RunRecord::operator[](std::string_view path) const {
  const std::string_view name(path.begin(), std::ranges::find(path, '.'));
  const detail::FieldSpec* field = detail::find_field(name);
  if (field == nullptr) return follow(fields_, path);
  const Value& value = field_at(field - detail::kRecordFields.data());
  return name.size() == path.size() ? value : follow(value, path.substr(name.size() + 1));
}

void RunRecord::for_each_column(const ColumnVisitor& visit) const {
  std::string path;
  visit_columns(fields_, path, visit);
}

bool RunRecord::rests_on_estimate(std::string_view field) const {
  const Value::List& estimated = get<"estimated">();
  const detail::FieldSpec* spec = estimated.empty() ? nullptr : detail::find_field(field);
  return spec != nullptr && std::ranges::count(estimated, spec->traits.estimate, &Value::text) > 0;
}

std::optional<ErrorKind> RunRecord::error_kind() const {
  if (ok()) return std::nullopt;
  const auto* known = std::ranges::find(kErrorKinds, get<"error_kind">(), &ErrorSpelling::name);
  return known == kErrorKinds.end() ? ErrorKind::failed : known->kind;
}

void RunRecord::set_ending(std::optional<ErrorKind> kind, std::string_view message) {
  set<"status">(kind ? spelling_of(*kind).status : "ok");
  set<"error">(kind ? Value(message) : Value());
  kind ? set<"error_kind">(spelling_of(*kind).name) : erase<"error_kind">();
}

namespace detail {

const FieldSpec* find_field(std::string_view name) {
  static const FieldSlots slots = [] {
    FieldSlots filled{};
    for (const FieldSpec& field : kRecordFields) filled[slot_of_field(filled, field.name)] = &field;
    return filled;
  }();
  return slots[slot_of_field(slots, name)];
}

std::string_view program_version() { return CONGEST_VERSION; }

std::string_view error_kind_name(ErrorKind kind) { return spelling_of(kind).name; }

std::string hash_text(std::uint64_t hash) { return fmt::format(FMT_COMPILE("{:016x}"), hash); }

std::optional<std::uint64_t> parse_hash(std::string_view text) {
  std::uint64_t hash = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), hash, 16);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return hash;
}

}  // namespace detail
}  // namespace congest
