#include <congest/experiments/run_request.hpp>

#include <congest/experiments/artifacts/repeat.hpp>
#include <congest/experiments/runs/make_record.hpp>

namespace congest {
namespace {

RunRecord unless_failed(RunRecord record, const detail::experiments::Result& result) {
  if (result.ending.ok()) return record;
  if (result.fault.empty()) result.ending.throw_if_failed();
  throw RejectedRun(WrongAnswer(result.fault, result.at_fault), std::move(record));
}

RunRecord record_or_throw(const Algorithm& algorithm, const Catalog& catalog,
                          const RunRequest& asked, std::vector<std::string>* notes) {
  using namespace detail::experiments;
  SingleRun run(algorithm, asked, catalog);
  run.start(named_source(asked.graph, catalog), true);
  detail::Notes unwanted;
  const Result& result = run.finish(notes != nullptr ? *notes : unwanted);
  return unless_failed(make_record(run.request(), result), result);
}

}  // namespace

RunRecord run_protocol(const Catalog& catalog, const RunRequest& request,
                       std::vector<std::string>* notes) {
  return record_or_throw(catalog.protocol(request.algorithm), catalog, request, notes);
}

RunRecord run_solver(const Catalog& catalog, const RunRequest& request,
                     std::vector<std::string>* notes) {
  return record_or_throw(catalog.solver(request.algorithm), catalog, request, notes);
}

RunRecord repeat_run(const Catalog& catalog, const RepeatRequest& request,
                     std::vector<std::string>* notes) {
  detail::Notes unwanted;
  detail::Notes& said = notes != nullptr ? *notes : unwanted;
  detail::experiments::RepeatedRun repeated(request, catalog);
  const detail::experiments::Result& result = repeated.start(said).finish(said);
  return unless_failed(repeated.record_of(result, said), result);
}

}  // namespace congest
