#include <string>

#include <consensim/core/limits.hpp>
#include <consensim/sim/links/early_mail.hpp>

namespace consensim {

// The counts can be made anew from the slots: only turns hand parcels over before the end of their
// exchange, and with turns nobody runs ahead.
void EarlyMail::deepen() {
  const std::size_t old_depth = std::exchange(depth_, 2 * depth_);
  limits::require_memory(
      4.0 * sizeof(ParcelId) * static_cast<double>(slots_.size() + counts_.size()), "network.sync",
      "following neighbours that are " + std::to_string(old_depth) + " exchanges apart");
  const std::vector<ParcelId> old = std::exchange(slots_, std::vector(2 * slots_.size(), none));
  counts_.assign(2 * counts_.size(), 0);
  for (NodeId node = 0; node < topology_.nodes(); ++node) {
    const std::size_t end = topology_.first_link(node + 1) * old_depth;
    for (std::size_t i = topology_.first_link(node) * old_depth; i < end; ++i) {
      if (old[i] == none) continue;
      file(node, static_cast<LinkId>(i / old_depth), old[i], parcels_.label(old[i]).serial);
    }
  }
}

}  // namespace consensim
