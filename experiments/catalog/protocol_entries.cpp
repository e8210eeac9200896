#include <congest/experiments/catalog/protocol_entries.hpp>

#include <algorithm>
#include <array>

#include <congest/support/formula.hpp>
#include <congest/topologies/measures/measures.hpp>

namespace congest::detail {
namespace {

struct SizeSymbol {
  std::string_view name;
  double Sizes::* size;
  double least;  // A factor of 0 would make the whole bound 0.
};

constexpr auto kSizeSymbols = std::to_array<SizeSymbol>({
    {"n", &Sizes::nodes, 0},
    {"m", &Sizes::edges, 1},
    {"D", &Sizes::hop_diameter, 1},
    {"S", &Sizes::shortest_path_diameter, 1},
    {"t", &Sizes::terminals, 0},
    {"k", &Sizes::groups, 1},
    {"p", &Sizes::pairs, 1},
    {"Delta", &Sizes::max_degree, 0},
});

}  // namespace

Bound order_of(const char* text, const OwnSymbols& own) {
  Formula formula = Formula::of_paper(text);
  std::vector<double Sizes::*> used;
  std::vector<std::function<double(const Sizes&)>> symbols;
  for (const std::string& name : formula.fields()) {
    const auto* symbol = std::ranges::find(kSizeSymbols, name, &SizeSymbol::name);
    if (own.contains(name)) {
      symbols.emplace_back(own.at(name));
    } else if (symbol == kSizeSymbols.end()) {
      symbols.emplace_back([name](const Sizes& sizes) { return sizes.parameters.real(name); });
    } else {
      used.push_back(symbol->size);
      symbols.emplace_back(
          [symbol](const Sizes& sizes) { return std::max(sizes.*symbol->size, symbol->least); });
    }
  }
  auto value = [formula = std::move(formula), symbols = std::move(symbols)](const Sizes& sizes) {
    return formula.evaluate_with([&](std::size_t i) { return symbols[i](sizes); });
  };
  return {text, std::move(value), std::move(used)};
}

Simulator needing_one_root(const Simulator& simulator) {
  return with_task_of(simulator, [simulator](const Instance& instance,
                                             const SimulationOptions& options) {
    if (!options.parameters.is_on("elect_root") && components(instance.graph).count > 1) {
      throw InputError("the pairs lie in several components, and one root cannot reach them all",
                       "set elect_root=true, so that each component elects its own root");
    }
    return simulator(instance, options);
  });
}

}  // namespace congest::detail
