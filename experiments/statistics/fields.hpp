// The fields that figures and tables show: their names, and their values in a record.

#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <congest/experiments/records/record.hpp>

namespace congest::detail::analysis {

// Throws InputError if a formula is malformed, or uses a field that is neither in records nor among
// `others`.
void check_fields(const std::vector<std::string>& formulas, std::vector<std::string> others);

// The size of the instance that papers write with this letter: n, m, t, D or S. Else null.
const FieldSpec* size_with_symbol(std::string_view symbol);

// Whether the field is cost / optimum, or one end of its range.
bool is_ratio(std::string_view field);
// The fields that hold the lower and upper end of "ratio". Any other field is returned unchanged.
std::string_view floor_of(std::string_view field);
std::string_view ceiling_of(std::string_view field);

// An axis label for any field or formula, known or not.
std::string label_of(std::string_view field);
// The field's symbol, bound and formula from the table of fields. All are empty for an unknown
// field.
FieldTraits traits_of(std::string_view field);

// Whether the field identifies a run, as the seed does. Such a field has no average.
bool is_identifier(std::string_view field);
// Whether the field's value is only meaningful if the run finished with a correct answer.
bool depends_on_answer(std::string_view field);

using Settings = std::map<std::string, std::string>;

// What the user chose: the algorithm, the family, the file, the axes of the sweep, and the
// parameters of the algorithm and the generator.
Settings settings_of(const RunRecord& record);
// Records with equal keys have equal settings. The key is much quicker to compute than the
// settings.
std::string settings_key(const RunRecord& record);
// Whether the setting belongs to the instance, and not to the algorithm.
bool is_instance_setting(const std::string& name, const RunRecord& record);

// The field's value in the record, or else `setting`, the value of the setting with that name. Null
// if there is neither.
FieldValue field_value(const RunRecord& record, std::string_view field, std::string_view setting);
// NaN unless the value is a number or a flag. A flag is 0 or 1.
double as_number(const FieldValue& value);
// Like field_value(), as a number for a formula.
double operand_value(const RunRecord& record, std::string_view field, std::string_view setting);
// Gives equal numbers, such as 2 and 2.0, the same text.
std::string value_text(const FieldValue& value);

// Equal for two runs with the same instance sizes, messages and answer. It is 0 for a run under
// faults, and for a record with too few fields to compare.
std::uint64_t outcome_hash(const RunRecord& record);

}  // namespace congest::detail::analysis
