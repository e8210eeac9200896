// Brings a record of an earlier release up to date.

#pragma once

#include <congest/experiments/records/record.hpp>
#include <congest/experiments/records/run_command.hpp>

namespace congest::detail {

// Adds the fields that earlier releases held only inside text: the kinds of errors, the oracle's
// parameters, `stopped_by` and `estimated`. It changes no existing field. No other code may parse
// a record's `command`, errors or formulas.
void upgrade(RunRecord& record);

// The parts of the field `command`, if there is one. Format 1 keeps a run's program, flags and
// plugins nowhere else. No other code reads that field's text.
std::optional<experiments::RunCommand> stored_command(const RunRecord& record);

}  // namespace congest::detail
