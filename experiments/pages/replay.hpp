// Replays a run, as one self-contained page or as a picture of one round.

#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include <congest/experiments/pages/replay/recorded_run.hpp>
#include <congest/experiments/runs/request.hpp>

namespace congest::detail {

// round, view, oracle, size and so on. Each is a flag of `congest replay`, and a key of a spec's
// `replays` entry. Below, `showing` holds their values.
const std::vector<ParameterSpec>& replay_options();

// Throws InputError for an option that has no effect on this algorithm, or on a file of this name.
void check_replay(const Algorithm& algorithm, const Parameters& showing,
                  const std::filesystem::path& name);

// Throws InputError if the oracle has no answer that a replay could draw.
void check_replay_oracle(const experiments::Request& request);

// The attributes that the graph of this run must be loaded with.
std::set<std::string> replay_attributes(const experiments::Configured& run);

using analysis::pages::RecordedRun;

// Performs and verifies a run of a protocol or a solver, and throws LimitError if it is too large.
// A run that violates the model, deadlocks, reaches its round limit or gives a wrong answer is kept
// up to that moment. If the request has an oracle, its answer is drawn together with the run's.
RecordedRun record_replay(const experiments::Request& request, Notes& notes,
                          Deadline deadline = {});

// The content of a picture if the name ends in .svg, .pdf, .png or .gp, and otherwise of the page.
std::string replay_file(const RecordedRun& run, const std::filesystem::path& name,
                        const Parameters& showing, Notes& notes);
// Writes that file. Then it throws the run's error, if there was one.
void save_replay(const RecordedRun& run, const std::filesystem::path& output,
                 const Parameters& showing, Notes& notes);

// Whether a replay of this name is a picture, and not a page.
bool is_replay_picture(const std::filesystem::path& name);

}  // namespace congest::detail
