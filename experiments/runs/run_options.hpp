// The options of the commands that take a graph, and the Request that they make.

#pragma once

#include <string>
#include <vector>

#include <congest/experiments/run_request.hpp>
#include <congest/experiments/runs/request.hpp>

namespace congest::detail::experiments {

using OptionList = std::vector<ParameterSpec>;

// The seed and the instance options.
const OptionList& input_options();
// The options `problem`, `oracle` and `exact_diameters`, which specs and several commands share.
ParameterSpec problem_option();
ParameterSpec oracle_option();
ParameterSpec exact_diameters_option();
// All options of `simulate` and of `solve`. Some just set the parameter of the same name.
const OptionList& simulate_options();
const OptionList& solve_options();

// The file or generator that a user's text names. Throws InputError.
Source named_source(const std::string& graph, const Catalog& catalog);

// `options` holds values for input_options(), among others.
Input input_from(const Parameters& options, Source source = {});

// A request whose options and parameters have been checked.
struct CheckedRequest {
  Request request;  // Still without a source.
  Parameters options;
};

// Checks the request, and finds its oracle and its problem in `catalog`. `declared` lists the
// command's options. Throws InputError.
CheckedRequest check_request(const Algorithm& algorithm, RunRequest asked,
                             const OptionList& declared, const Catalog& catalog);

// Makes this the request's graph, and its family.
void set_source(Request& request, Source source);

}  // namespace congest::detail::experiments
