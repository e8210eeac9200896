// How a sweep shares out its runs, whatever its workers answer.

#include <congest/experiments/sweep/dispatcher.hpp>

#include <congest/support/random.hpp>
#include "sandbox.hpp"

namespace congest::testing {

TEST_CASE("each run is answered once, after its oracle, even if batches lose their workers") {
  using namespace detail::experiments;
  const Sandbox box;
  const std::string runs =
      "topologies: ['path:n=4', 'cycle:n=4']\nterminals: 2\nrepetitions: 150\n"
      "protocols: [bfs, steiner-gkp, leader]\n";
  for (const bool with_oracle : {false, true}) {
    const Plan plan(
        read_spec("spec.yaml", box.catalog, runs + (with_oracle ? "oracle: steiner-exact" : "")));
    Folder folder(box.path(with_oracle ? "rated" : "plain"));
    detail::Notes notes;
    ResultStore store(folder, plan, {}, notes);
    std::vector<Batch> given(3);
    Dispatcher dispatcher(plan, store, given.size());
    Random random(1);
    std::vector<int> answers(plan.size());
    std::size_t lost_batches = 0;
    for (int step = 0; step < 100'000 && dispatcher.unfinished() != 0; ++step) {
      const std::size_t worker = random.below(given.size());
      if (given[worker].empty()) {
        given[worker] = dispatcher.assign(worker);
        continue;
      }
      const Batch batch = std::exchange(given[worker], {});
      const bool dies = batch.size() > 1 && random.below(4) == 0;
      lost_batches += dies ? 1 : 0;
      Replies replies(dies ? 0 : batch.size());
      for (std::size_t i = 0; i < replies.size(); ++i) {
        replies[i].brackets.assign(batch[i].consult_for.size(), Bracket{.lower = 1});
        replies[i].seconds = random.below(20) == 0 ? 1 : 0;
      }
      for (const auto& task : dispatcher.accept(worker, replies)) {
        if (!task.consult_for.empty()) continue;
        ++answers[task.run];
        const bool is_rated =
            with_oracle && plan.configured(task.run).algorithm->name == "steiner-gkp";
        CHECK(task.bracket.has_value() == is_rated);
      }
    }
    CHECK(lost_batches > 5);
    CHECK(std::ranges::count(answers, 1) == plan.size());
  }
}

}  // namespace congest::testing
