// The arrays of Nodes that have a row for each directed link. A node owns the rows of its links,
// which lie together. On a row it sends to one neighbour, and hears from the same one.
#include <algorithm>

#include <fmt/format.h>

#include "nodes.hpp"

namespace consensim::python {

void Nodes::require_one_by_one(const char* name) const {
  if (facts_.traits.one_by_one) return;
  refuse_call(fmt::format("nodes.{} needs one_by_one=True in consensim.method", name));
}

void Nodes::keep_messages(const detail::Stage& stage) {
  const std::size_t size = outgoing_.stride();
  for (std::size_t link = 0; link < fresh_.size(); ++link) {
    fresh_[link] = stage.fresh[link] != 0 ? 1 : 0;
    if (fresh_[link] == 0) continue;
    std::copy_n(stage.messages + stage.heard[link] * size, size, stage.link_state + link * size);
  }
}

nb::object Nodes::owner() const {
  const NewArray out(links());
  for (NodeId node = 0; node < stage_->nodes; ++node) {
    std::fill(out.row(stage_->offsets[node]), out.row(stage_->offsets[node + 1]), node);
  }
  return out.object().attr("astype")("intp");
}

nb::object Nodes::link_weight() const {
  const NewArray out(links(), 1);
  for (LinkId link = 0; link < links(); ++link) {
    const bool due = stage_->due_from == nullptr || stage_->due_from[link] != 0;
    *out.row(link) = !due ? 0 : stage_->weights != nullptr ? stage_->weights[link] : 1;
  }
  return out.object();
}

nb::object Nodes::link_zeros() const { return NewArray::zeros(links(), dimension()).object(); }

void Nodes::send(const nb::args& parts, nb::handle where, nb::handle bits) {
  if (!addressed()) refuse_call(R"(nodes.send needs messages="addressed" in consensim.method)");
  const detail::Stage& all = stage();
  take_messages(parts, where, bits, all.link_payloads);
  const std::size_t size = outgoing_.stride();
  for (NodeId node = 0; node < all.nodes; ++node) {
    all.payloads[node] = detail::silent;
    for (LinkId link = all.offsets[node]; link < all.offsets[node + 1]; ++link) {
      if (all.due_to != nullptr && all.due_to[link] == 0) all.link_payloads[link] = detail::silent;
      if (all.link_payloads[link] < 0) continue;
      all.payloads[node] = all.link_payloads[link];
      std::copy_n(outgoing_.data(link), size, all.sent + link * size);
    }
  }
}

nb::object Nodes::messages(int part) const {
  require_one_by_one("messages");
  return part_of(stage().link_state, links(), part);
}

nb::object Nodes::fresh() const {
  require_one_by_one("fresh");
  const NewArray out(links(), 1);
  std::ranges::copy(fresh_, out.row());
  return out.object().attr("astype")("bool");
}

nb::object Nodes::sum_links(nb::handle rows) const {
  const nb::object shape = nb::module_::import_("numpy").attr("shape")(rows);
  const auto width = nb::len(shape) == 2 ? nb::cast<std::size_t>(shape[1]) : std::size_t{1};
  const auto given = width == 1 ? GivenArray::column(rows, links(), "what is summed")
                                : GivenArray::matrix(rows, links(), width, "what is summed");
  const auto out = NewArray::zeros(count(), width);
  for (NodeId node = 0; node < stage_->nodes; ++node) {
    for (LinkId link = stage_->offsets[node]; link < stage_->offsets[node + 1]; ++link) {
      for (std::size_t j = 0; j < width; ++j) out.row(node)[j] += given(link, j);
    }
  }
  return out.object();
}

nb::object Nodes::split_links(nb::handle rows) const {
  if (nb::len(rows) != links()) {
    refuse_call(fmt::format("what is split must have a row for each of the {} links, but has {}",
                            links(), nb::len(rows)));
  }
  nb::list parts;
  for (NodeId node = 0; node < stage_->nodes; ++node) {
    parts.append(rows[nb::slice(stage_->offsets[node], stage_->offsets[node + 1])]);
  }
  return parts;
}

void bind_links(nb::class_<Nodes>& nodes) {
  using nb::literals::operator""_a;
  nodes.def_prop_ro("links", &Nodes::links, "How many directed links there are.")
      .def_prop_ro("owner", &Nodes::owner, "The node of each link, so x[owner] has a row for each.")
      .def_prop_ro("link_weight", &Nodes::link_weight, "Of each link in a node's weighted sums.")
      .def_prop_ro("fresh", &Nodes::fresh, "Whether the last exchange brought a link a message.")
      .def("link_zeros", &Nodes::link_zeros)
      .def("send", &Nodes::send, "parts"_a, "where"_a = nb::none(), "bits"_a = nb::none(),
           "Sends each link's row to its neighbour. Yield this, and the exchange happens.")
      .def("messages", &Nodes::messages, "part"_a = 0, "What was last heard on each link.")
      .def("sum_links", &Nodes::sum_links, "rows"_a, "Adds up the rows of each node's links.")
      .def("split_links", &Nodes::split_links, "rows"_a,
           "A list of the rows of each node's links.");
}

}  // namespace consensim::python
