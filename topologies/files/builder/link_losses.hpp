// The loss of each direction of each link, from a file that may have measured it many times.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include <consensim/topologies/files/builder/attributes.hpp>
#include <consensim/topologies/topology.hpp>

namespace consensim {

// The keys `loss`, `delivery` and `min_delivery`. The first two hold the key `attribute`.
std::vector<Parameter> link_loss_parameters(const Parameter& attribute);

class LinkLosses {
 public:
  // Nothing unless the settings of the "file" topology ask for losses. They must outlive this.
  static std::optional<LinkLosses> asked_for(const Settings& settings);

  const LinkAttribute& attribute() const { return attribute_; }

  // For each row of the file. Throws an InputError without a place.
  void add(Edge edge, bool both_ways, Attributes attributes, NumberReader& numbers,
           std::int64_t line);
  // Which of the rows belong to links that deliver enough. The notes say what became of the others.
  std::vector<bool> select(const std::vector<Edge>& rows, bool directed, Notes& notes);
  // After `select`.
  EdgeLoss of(Edge edge) const;

 private:
  struct Mean {
    double sum = 0;
    double count = 0;

    std::optional<double> value() const;
  };

  explicit LinkLosses(const Settings& settings);

  const Mean* find(NodeId from, NodeId to) const;
  bool delivers(const Mean* link) const;

  bool is_delivery_;
  double least_;
  LinkAttribute attribute_;
  std::unordered_map<std::uint64_t, Mean> links_;  // of the attribute, by the two ends
  bool rows_serve_both_ways_ = false;
};

}  // namespace consensim
