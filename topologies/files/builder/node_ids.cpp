#include <functional>
#include <utility>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/numbers/random.hpp>
#include <consensim/topologies/files/builder/node_ids.hpp>

namespace consensim {
namespace {

constexpr std::uint32_t hashed = 1U << 31;

std::uint32_t key_of(std::string_view id) {
  const std::optional<std::uint64_t> number = whole_number(id);
  const bool is_own_key = number && *number < hashed && (id.front() != '0' || id.size() == 1);
  return is_own_key ? *number : std::hash<std::string_view>()(id) | hashed;
}

std::size_t home_of(std::uint32_t key, std::size_t slots) {
  return Stream().bits(key) & (slots - 1);
}

}  // namespace

std::size_t NodeIds::slot_of(std::uint32_t key, std::string_view id) const {
  for (std::size_t i = home_of(key, slots_.size());; i = (i + 1) & (slots_.size() - 1)) {
    const Slot slot = slots_[i];
    if (slot.node == nobody || (slot.key == key && (key < hashed || ids_[slot.node] == id))) {
      return i;
    }
  }
}

std::optional<NodeId> NodeIds::find(std::string_view id) const {
  const NodeId node = slots_[slot_of(key_of(id), id)].node;
  return node == nobody ? std::nullopt : std::optional(node);
}

NodeId NodeIds::add(std::string_view id) {
  if (2 * ids_.size() >= slots_.size()) grow();
  const std::uint32_t key = key_of(id);
  Slot& slot = slots_[slot_of(key, id)];
  if (slot.node == nobody) {
    slot = {key, size()};
    ids_.emplace_back(id);
  }
  return slot.node;
}

void NodeIds::grow() {
  for (const Slot slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
    if (slot.node != nobody) slots_[slot_of(slot.key, ids_[slot.node])] = slot;
  }
}

}  // namespace consensim
