// What a method in Python sees: the Node and Sender of sim/method/ for all nodes at once, as
// arrays with a row for each. docs/python.md describes its functions.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <consensim/core/numbers/rows.hpp>
#include <consensim/sim/method/rounds.hpp>

#include "arrays.hpp"

namespace consensim::python {

class Nodes {
 public:
  // What is fixed before the run.
  struct Facts {
    RoundTraits traits;
    Compress compress;
    std::optional<Knowledge::Ends> spectrum;
    std::optional<Knowledge::Ends> curvature;
    StopFlag stop;
  };

  explicit Nodes(Facts facts);

  // The engine's side. The method's code runs between `enter` and `leave`, and may broadcast only
  // if this is the first half of the exchange.
  void enter(const detail::Stage& stage, const detail::Exchange& exchange, bool sending);
  Work leave();
  bool has_broadcast() const { return has_broadcast_; }
  const char* sending_call() const { return addressed() ? "send" : "broadcast"; }
  void take_estimates(nb::handle x) const;
  // Copies what has come on each link, since the method reads it after the engine has moved on.
  void keep_messages(const detail::Stage& stage);

  // The method's side.
  NodeId count() const { return stage().nodes; }
  int dimension() const { return stage().dimension; }
  std::int64_t iteration() const { return exchange_.iteration; }
  std::int64_t real_bits() const { return stage().real_bits; }
  nb::object degree() const;
  nb::object out_degree() const;
  nb::object total_weight() const;
  nb::tuple spectrum() const;
  nb::tuple curvature() const;
  nb::object random();
  nb::object zeros() const;

  nb::object gradient(nb::handle x);
  nb::object prox(nb::handle v, nb::handle step);
  nb::object solve(nb::handle v, nb::handle s);
  void add_flops(nb::handle flops);
  nb::tuple compress(nb::handle v);

  void broadcast(const nb::args& parts, nb::handle where, nb::handle bits);
  void send(const nb::args& parts, nb::handle where, nb::handle bits);
  nb::object sent(int part) const;
  nb::object neighbour_sum(int part) const;
  nb::object disagreement(int part) const;
  nb::object mixed(int part) const;

  // The same with a row for each directed link, in links.cpp.
  LinkId links() const { return stage().offsets[count()]; }
  nb::object owner() const;
  nb::object link_weight() const;
  nb::object link_zeros() const;
  nb::object messages(int part) const;
  nb::object fresh() const;
  nb::object sum_links(nb::handle rows) const;
  nb::object split_links(nb::handle rows) const;

 private:
  // Where a vector or a scalar lies in a message's row.
  struct Place {
    std::size_t offset;
    int width;
  };

  const detail::Stage& stage() const;
  detail::RowShape message() const { return {facts_.traits.parts, facts_.traits.scalars}; }
  bool addressed() const { return facts_.traits.messages == Messages::addressed; }
  void require_one_by_one(const char* name) const;
  // Fills `outgoing_` and `payloads`, which have a row for each node or each link.
  void take_messages(const nb::args& parts, nb::handle where, nb::handle bits,
                     std::int64_t* payloads);
  Place place_of(int part) const;
  nb::object part_of(const double* messages, std::size_t rows, int part) const;
  void charge(NodeId node, const Work& work);
  void write_message(NodeId node, const double* numbers) const;

  nb::object by_node(auto number_of) const;
  nb::object from_messages(int part, auto combine) const;
  nb::object ask_costs(nb::handle given, const char* what, std::int64_t& last_flops, auto ask);

  Facts facts_;
  const detail::Stage* stage_ = nullptr;
  detail::Exchange exchange_;
  bool sending_ = false;
  bool has_broadcast_ = false;
  std::uint64_t compressions_ = 0;  // in this half of the exchange
  Work work_;                       // the same
  // Of the last call of each kind, for all nodes.
  std::int64_t gradient_flops_ = 0;
  std::int64_t prox_flops_ = 0;
  std::int64_t solve_flops_ = 0;
  Rows vectors_;   // an argument and a result, padded
  Rows outgoing_;  // each node's or link's message, before it is known to be whole
  std::vector<std::uint8_t> fresh_;  // by link
  nb::object random_;
};

// Throws a ValueError.
[[noreturn]] void refuse_call(const std::string& why);

void bind_nodes(nb::module_& module);
void bind_links(nb::class_<Nodes>& nodes);

}  // namespace consensim::python
