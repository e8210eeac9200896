// What a sweep's record says about its origin: the code that made it, and its place in the spec.

#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include <congest/experiments/records/record.hpp>
#include <congest/experiments/runs/result.hpp>
#include <congest/experiments/specs/plan.hpp>

namespace congest::detail::experiments {

// The field `program`. The first call computes it, and must come before MPI loads its plug-ins.
std::uint64_t program_hash();
// The field `code_hash`. Empty if the algorithm and its oracle are bundled, since their revisions
// in the run's ID already say when results change.
std::optional<std::uint64_t> code_hash(const SweptAlgorithm& swept);
// The field `generator_hash`. Empty unless the run's graph is from a user's generator.
std::optional<std::uint64_t> generator_hash(const Plan& plan, RunNumber run);

// The field `input_revision`, or what it would be in a record of release 1 or 2.
std::uint64_t input_revision_of(const RunRecord& record);
// The name of the code that has changed since the record was made: its generator, its algorithm or
// "the input readers". Empty if none has.
std::string_view changed_code(const RunRecord& record, const Plan& plan, RunNumber run);

// make_record(), with the fields that say which code made it.
RunRecord make_stored_record(const Plan& plan, const Request& request, RunNumber run,
                             const Result& result);

// Updates a stored record of this run, since an edited spec may have other axes, limits or paths.
// Returns whether the record changed. `labels` is a cache that starts empty; pass the same value
// for all repetitions of a run.
bool update_stored_record(RunRecord& record, const Plan& plan, RunNumber run,
                          FieldValue::List& labels);

// Gives the record's input file and plugins new paths. `plugins` maps old paths to new ones.
void rename_files(RunRecord& record, const std::string& topology,
                  const std::map<std::string, std::string>& plugins = {});

}  // namespace congest::detail::experiments
