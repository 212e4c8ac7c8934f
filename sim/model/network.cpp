#include <fmt/format.h>

#include <consensim/sim/model/network.hpp>

namespace consensim {

NodeRates read_rates(const Settings& holder, const char* key, Quantity quantity, Notes& notes) {
  if (!holder.has(key)) return {};
  if (!holder[key].value().is_list()) return {read_distribution(holder[key], quantity, notes)};
  NodeRates rates;
  for (const Settings& item : holder[key].items()) {
    rates.listed.push_back(quantity == Quantity::speed ? item.speed() : item.rate());
  }
  return rates;
}

void check_one_each(const char* place, std::size_t length, const char* items,
                    const Topology& topology) {
  if (length == 0 || length == topology.nodes()) return;
  throw InputError(place, fmt::format("the list has {} {} but the graph has {} nodes", length,
                                      items, topology.nodes()));
}

}  // namespace consensim
