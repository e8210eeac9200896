#include <congest/experiments/search/score.hpp>

#include <congest/experiments/runs/make_record.hpp>
#include <congest/experiments/statistics/fields.hpp>

namespace congest::detail::experiments {

Trial score_run(const SearchRequest& asked, const Result& result) {
  using enum ErrorKind;
  Trial trial{.ending = result.ending, .bracket = result.bracket};
  trial.outcome = derive_seed(result.outcome ? result.outcome->fingerprint : 0,
                              result.verdict ? result.verdict->cost : 0);
  const std::optional<ErrorKind> kind = result.ending.kind;
  if (kind == wrong_answer || kind == model_violation || kind == failed || kind == other_limit) {
    trial.failure = kind;
  }
  if (kind) return trial;
  if (result.correct() == false) {
    // Under faults this is a result, and so it counts only if it was looked for.
    if (!asked.aim) trial.failure = wrong_answer;
    trial.ending.error = result.fault;
  } else if (!asked.aim) {
    trial.value = 0;
  } else {
    const RunRecord record = make_record(asked.request, result, RecordParts::figures);
    trial.value = asked.aim->evaluate_with([&](std::size_t i) {
      const std::string& field = asked.aim->fields()[i];
      const Parameters::Values& settings = asked.request.run.parameters.values();
      const auto own = settings.find(field);
      return analysis::operand_value(record, field,
                                     own == settings.end() ? "" : to_text(own->second));
    });
  }
  return trial;
}

}  // namespace congest::detail::experiments
