// Fills a run's record from its request and its result.

#pragma once

#include <congest/experiments/records/record.hpp>
#include <congest/experiments/runs/request.hpp>
#include <congest/experiments/runs/result.hpp>

namespace congest::detail::experiments {

enum class RecordParts {
  all,
  without_tables,  // Any `tables` are null.
  figures,  // Without the fields that name the run, which take longer to make than a tiny run.
};

// The result's instance must still be alive.
RunRecord make_record(const Request& request, const Result& result,
                      RecordParts parts = RecordParts::all);
// For a command that stopped before it knew which run was meant.
RunRecord make_record(const Ending& ending);

// The fields that `congest info` shares with a run: sizes and diameters, and what loading changed.
void add_measures(RunRecord& record, const Measures& measures);
void add_input_changes(RunRecord& record, const Instance& instance);

// The weight in the input's units, with all its digits.
FieldValue weight_value(Weight weight, const Instance& instance);
// A number that a node or a verifier gave, or null. A whole one has no decimal point.
FieldValue output_value(std::optional<double> number);
// The node's output value, or null if it gave none.
FieldValue node_value(const Outcome& outcome, NodeIndex v);

// Sets `command`, or removes it for a protocol that --plugin cannot load, such as a notebook's.
// The command repeats the run, or its audit if `audit_failed`.
void add_command(RunRecord& record, const Request& request, bool audit_failed = false);

}  // namespace congest::detail::experiments
