// Numbers the nodes of a file in the order in which their ids are added.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/ids.hpp>

namespace consensim {

// A flat hash table: with millions of ids, a standard one spends its time allocating and chasing
// pointers.
class NodeIds {
 public:
  NodeId size() const { return static_cast<NodeId>(ids_.size()); }
  const std::string& operator[](NodeId node) const { return ids_[node]; }

  std::optional<NodeId> find(std::string_view id) const;
  // The node of `id`, which is the next number if the id is new.
  NodeId add(std::string_view id);

  std::vector<std::string> take() && { return std::move(ids_); }

 private:
  static constexpr NodeId nobody = ~NodeId{0};

  // A key with its top bit clear is the id itself, so that most look-ups touch no string.
  struct Slot {
    std::uint32_t key = 0;
    NodeId node = nobody;
  };

  std::size_t slot_of(std::uint32_t key, std::string_view id) const;
  void grow();

  std::vector<std::string> ids_;
  std::vector<Slot> slots_ = std::vector<Slot>(16);
};

}  // namespace consensim
