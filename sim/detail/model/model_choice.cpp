#include <congest/sim/model_choice.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include <congest/sim/detail/model/knowledge.hpp>
#include <congest/support/bundled_names.hpp>
#include <congest/support/error.hpp>

namespace congest::detail {
namespace {

void check_model_fits(const Parameters& values, NetworkModel own) {
  const std::vector<std::string_view> fitting = models_fitting(own);
  if (!values.has("model") || std::ranges::count(fitting, values.text("model")) != 0) return;
  throw InputError(
      fmt::format("the protocol is written for the {} model, and cannot run in the {} model",
                  model_name(own), values.text("model")),
      "do not set model, or choose a protocol for that model from 'congest list'; your own "
      "protocol can declare its model");
}

SynchronizerKind choose_synchronizer(const ModelChoice& choice) {
  const bool needed = choice.delayed() && choice.declaration.synchrony == Synchrony::rounds;
  const Parameters& values = choice.values;
  if (values.is("synchronizer", "none") && needed) {
    throw InputError(
        "the protocol assumes synchronous rounds, so with delays it needs a synchronizer",
        "set synchronizer to alpha or beta; if your protocol works with any delays, declare its "
        "synchrony");
  }
  const bool beta = values.is("synchronizer", "beta");
  if (!needed && !beta && !values.is("synchronizer", "alpha")) return SynchronizerKind::none;
  if (values.is("model", "broadcast")) {
    throw InputError("a synchronizer sends on single links, which the broadcast model forbids",
                     "do not set model; the protocol's own messages are still checked against the "
                     "model that it declares");
  }
  for (const char* name : {"run_for", "restart_after"}) {
    if (!values.has(name)) continue;
    throw InputError(fmt::format("{} does not work with a synchronizer", name),
                     "run without delays and a synchronizer, or declare the synchrony of a "
                     "protocol that works with any delays");
  }
  if (choice.bandwidth == 0)
    throw InputError("a synchronizer cannot work with bandwidth=0", "raise the bandwidth");
  return beta ? SynchronizerKind::beta : SynchronizerKind::alpha;
}

}  // namespace

ModelChoice::ModelChoice(const Parameters& given, SimulationOptions::Declaration declared)
    : declaration(std::move(declared)), values(model_parameters()), visible(values) {
  const std::vector<ModelParameter>& table = model_parameter_table();
  for (const auto& [key, value] : given.values()) {
    const std::string name(plain_name(key));
    const auto entry = std::ranges::find(
        table, name, [](const ModelParameter& one) -> const std::string& { return one.spec.name; });
    const bool of_model =
        entry != table.end() && std::ranges::count(declaration.own_parameters, key) == 0;
    if (!of_model || !entry->is_hidden()) visible.set(key, value);
    if (!of_model) continue;
    // A C++ program may have set plain text, which has not been read yet.
    const bool is_unread = entry->spec.read && !std::holds_alternative<ParsedText>(value);
    values.set(name, is_unread ? entry->spec.accept(value) : value);
    faulty |= entry->is_fault();
    loads |= entry->role == ParameterRole::load && value != ParameterValue(false);
  }
  check_model_fits(values, declaration.model);
  check_combination(values);
  check_needs(*this);
  const bool unlimited = values.is("bandwidth", "unlimited") || values.is("model", "local") ||
                         declaration.model == NetworkModel::local;
  bandwidth = unlimited ? std::numeric_limits<std::uint32_t>::max() : values.integer("bandwidth");
  if (values.has("delay")) {
    const auto rounds = values.parsed<std::optional<RoundRange>>("delay");
    delay = rounds.value_or(delay);
    if (!rounds) delay_attribute = values.text("delay");
  }
  word_width = values.parsed<std::optional<WordWidth>>("word_bits");
  synchronizer = choose_synchronizer(*this);
  if (values.has("loss")) loss = values.real("loss");
}

std::set<std::string> ModelChoice::attributes() const {
  const ProtocolInputs& inputs = declaration.inputs;
  std::set<std::string> names(inputs.node.begin(), inputs.node.end());
  names.insert(inputs.edge.begin(), inputs.edge.end());
  if (!delay_attribute.empty() && delay_attribute != "weight") names.insert(delay_attribute);
  if (values.has("cut_by")) names.insert(values.parsed<CutRule>("cut_by").attribute);
  return names;
}

std::string_view model_name(NetworkModel model) {
  constexpr std::array kNames{"congest", "broadcast", "clique", "local"};
  return kNames.at(static_cast<std::size_t>(model));
}

std::vector<std::string_view> models_fitting(NetworkModel own) {
  if (own == NetworkModel::broadcast) return {"broadcast", "congest", "clique", "local"};
  if (own == NetworkModel::congest) return {"congest", "clique", "local"};
  return {model_name(own)};
}

}  // namespace congest::detail
