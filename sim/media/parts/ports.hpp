// What each node can send and receive in all.
#pragma once

#include <string_view>
#include <vector>

#include <consensim/sim/model/setup.hpp>

namespace consensim {

struct Ports {
  NodeRates upload;
  NodeRates download;

  // Bits a second, by node. Infinite where there is no limit.
  std::vector<double> uploads(const Setup& setup) const { return draw(upload, "upload", setup); }
  std::vector<double> downloads(const Setup& setup) const {
    return draw(download, "download", setup);
  }

 private:
  static std::vector<double> draw(const NodeRates& rates, std::string_view name,
                                  const Setup& setup) {
    const NodeId nodes = setup.topology.nodes();
    return rates.limited() ? rates.draw(nodes, setup.options.trial.child(name))
                           : std::vector(nodes, types::unbounded);
  }
};

}  // namespace consensim
