#include <congest/topologies/loading/ignored.hpp>

#include <congest/support/options.hpp>
#include <congest/topologies/loading/reshape.hpp>

namespace congest::detail {

std::set<std::size_t> parse_ignored(std::string_view list) {
  // In the order of InputPart.
  return parse_choices("ignore", list,
                       {"node-weights", "degree-bounds", "groups", "terminals", "pairs", "root"});
}

bool ignores(const Parameters& options, InputPart part) {
  return options.parsed<std::set<std::size_t>>("ignore").contains(static_cast<std::size_t>(part));
}

void drop_ignored_demands(Instance& instance, const Parameters& options, Notes& notes) {
  if (ignores(options, InputPart::groups)) drop_groups(instance, notes);
  const std::size_t before = count_demands_of(instance);
  if (ignores(options, InputPart::terminals)) instance.terminals.clear();
  if (ignores(options, InputPart::pairs)) instance.pairs.clear();
  if (ignores(options, InputPart::root)) instance.root.reset();
  instance.changes.demands_dropped += before - count_demands_of(instance);
}

}  // namespace congest::detail
