// congest audit.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include <congest/experiments/commands/operations.hpp>
#include <congest/experiments/runs/instance_runner.hpp>
#include <congest/experiments/runs/output/terminal.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/experiments/runs/run_audit.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

// Together they have ties, zero weights, a long diameter, a hub and an irregular shape.
constexpr std::array kAuditGraphs{"grid:n=36,weights=1..3", "gnm:n=40,degree=4,weights=1..100",
                                  "path:n=17,weights=0..5", "star:n=12"};
constexpr const char* kAuditTerminals = "5";
constexpr std::size_t kMostFindingsShown = 10;

// Adds to `all`, and returns the text about this graph.
std::string audit_run(const CheckedRequest& checked, AuditResult& all, Notes& notes) {
  const Request& request = checked.request;
  const Deadline deadline = Deadline::after(time_limit_in(checked.options));
  InstanceRunner runner(request.input);
  const Instance& instance = runner.prepared(request.run);
  RunAudit report;
  std::vector<std::string>& faults = report.findings;
  try {
    report = audit_on(instance, request, deadline);
  } catch (const RunError& error) {
    faults.emplace_back(error.what());
  }
  // A protocol may obey the model and still give a wrong answer.
  Result result;
  if (faults.empty()) {
    result = runner.perform(request, std::nullopt, {.deadline = deadline});
    if (result.ending.kind == ErrorKind::time_limit) throw TimeoutError(result.ending.error);
    if (!result.ending.ok()) faults.push_back(result.ending.error);
  }
  if (!faults.empty()) report.reliances.clear();
  std::string caveats;
  for (const auto& [what, text] : report.reliances) {
    if (std::ranges::count(all.relies_on, what) == 0) all.relies_on.push_back(what);
    if (checked.options.is_on("strict")) faults.push_back(text);
    caveats += fmt::format("  but {}\n", text);
  }
  all.findings.insert(all.findings.end(), faults.begin(), faults.end());
  std::ranges::move(runner.take_notes(), std::back_inserter(notes));
  const std::string graph = describe(request.input.source);
  if (!faults.empty()) {
    return fmt::format(
        "{}: FAILED, with {}\n  {}\n", graph, counted(faults.size(), "finding"),
        fmt::join(std::span(faults).first(std::min(faults.size(), kMostFindingsShown)), "\n  "));
  }
  return fmt::format("{}: passed ({} tried, {} replayed alone, {} made harder, {})\n{}", graph,
                     counted(report.orders_tried, "order"), counted(report.nodes_replayed, "node"),
                     counted(report.harder_runs, "run"),
                     result.verified        ? "answer verified"
                     : result.fault.empty() ? "no verifier"
                                            : "answer wrong under the faults",
                     caveats);
}

}  // namespace

std::string AuditResult::conclusion(const std::string& protocol) const {
  if (!findings.empty()) return protocol + " fails the audit.";
  if (relies_on.empty()) return protocol + " passes the audit.";
  return fmt::format("{} passes the audit, but it works only with {}.", protocol,
                     fmt::join(relies_on, " and "));
}

AuditResult audit_protocol(CheckedRequest checked, std::optional<Source> graph, Notes& notes,
                           const std::function<void(const std::string&)>& report) {
  AuditResult all;
  if (graph) {
    set_source(checked.request, *std::move(graph));
    report(printable(audit_run(checked, all, notes)));
    return all;
  }
  Parameters& options = checked.request.input.options;
  const std::string& inputs = checked.request.run.algorithm->problem->rules.inputs_for_audit;
  if (!inputs.empty() && !options.has("node_inputs"))
    options.parse(instance_options(), "node_inputs", inputs);
  if (!options.has("terminals") && !options.has("terminal_nodes") && !options.has("pair_nodes")) {
    options.parse(instance_options(), "terminals", kAuditTerminals);
  }
  for (const char* small : kAuditGraphs) {
    Notes unused;
    set_source(checked.request, parse_source(small));
    report(printable(audit_run(checked, all, unused)));
  }
  return all;
}

int perform_audit(const Arguments& arguments) {
  const Algorithm& protocol = arguments.catalog.protocol(arguments.word("PROTOCOL"));
  const CheckedRequest asked =
      check_request(protocol, arguments.run_request(), options_of("audit"), arguments.catalog);
  Notes notes;
  const AuditResult all =
      audit_protocol(asked, arguments.graph(), notes, [&](const std::string& text) {
        tell_notes(notes);
        fmt::print("{}", text);
      });
  fmt::print("{}\n", all.conclusion(protocol.name));
  return all.findings.empty() ? 0 : exit_status({ErrorKind::failed});
}

}  // namespace congest::detail::experiments
