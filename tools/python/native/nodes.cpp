#include "nodes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include <consensim/algorithms/parts/schedule.hpp>

namespace consensim::python {

void refuse_call(const std::string& why) { throw nb::value_error(why.c_str()); }

namespace {

std::int64_t whole_count(double number, const char* what) {
  if (!(number >= 0 && number <= 1e15) || number != std::floor(number)) {
    refuse_call(fmt::format("{} must be whole numbers from 0 to 1e15, not {}", what, number));
  }
  return static_cast<std::int64_t>(number);
}

double growth_of(const detail::Stage& stage) {
  return static_cast<double>(stage.model_size) / stage.dimension;
}

nb::tuple known_ends(const std::optional<Knowledge::Ends>& ends, const char* name) {
  if (!ends) refuse_call(fmt::format("nodes.{0} needs knows=[\"{0}\"] in consensim.method", name));
  return nb::make_tuple(ends->least, ends->most);
}

}  // namespace

Nodes::Nodes(Facts facts) : facts_(std::move(facts)) {}

void Nodes::enter(const detail::Stage& stage, const detail::Exchange& exchange, bool sending) {
  if (vectors_.count() == 0) {
    vectors_ = Rows(2, stage.dimension);
    const LinkId all_links = stage.offsets[stage.nodes];
    outgoing_ = Rows(addressed() ? all_links : stage.nodes, message().size(stage.dimension));
    fresh_.resize(facts_.traits.one_by_one ? all_links : 0);
  }
  if (stage.work != nullptr) std::fill_n(stage.work, stage.nodes, Work{});
  stage_ = &stage;
  exchange_ = exchange;
  sending_ = sending;
  has_broadcast_ = false;
  compressions_ = 0;
}

Work Nodes::leave() {
  stage_ = nullptr;
  return std::exchange(work_, {});
}

const detail::Stage& Nodes::stage() const {
  if (stage_ == nullptr) refuse_call("these nodes can be used only by their method, while it runs");
  // This ends a loop that never yields.
  if (*facts_.stop) throw std::runtime_error("interrupted");
  return *stage_;
}

void Nodes::take_estimates(nb::handle x) const {
  const auto given = GivenArray::matrix(x, count(), dimension(), "the estimate that is yielded");
  const std::size_t stride = padded(dimension());
  for (NodeId node = 0; node < stage_->nodes; ++node) {
    given.copy_row(node, stage_->state + node * stride);
  }
}

nb::object Nodes::by_node(auto number_of) const {
  const NewArray column(count(), 1);
  for (NodeId node = 0; node < stage_->nodes; ++node) *column.row(node) = number_of(node);
  return column.object();
}

nb::object Nodes::degree() const {
  return by_node([&](NodeId node) { return stage_->offsets[node + 1] - stage_->offsets[node]; });
}

nb::object Nodes::out_degree() const {
  const std::uint8_t* due = stage().due_to;
  if (due == nullptr) return degree();
  if (!sending_) refuse_call("out_degree is that of the next broadcast; ask after yielding x");
  return by_node([&](NodeId node) {
    return std::count(due + stage_->offsets[node], due + stage_->offsets[node + 1], 1);
  });
}

nb::object Nodes::total_weight() const {
  return by_node([&](NodeId node) { return stage_->total_weights[node]; });
}

nb::tuple Nodes::spectrum() const { return known_ends(facts_.spectrum, "spectrum"); }
nb::tuple Nodes::curvature() const { return known_ends(facts_.curvature, "curvature"); }

nb::object Nodes::random() {
  if (!random_.is_valid()) {
    const std::uint64_t seed = stage().stream.child("numpy").bits(0);
    random_ = nb::module_::import_("numpy.random").attr("default_rng")(seed);
  }
  return random_;
}

nb::object Nodes::zeros() const { return NewArray::zeros(count(), dimension()).object(); }

void Nodes::charge(NodeId node, const Work& work) {
  work_ += work;
  if (stage_->work != nullptr) stage_->work[node] += work;
}

nb::object Nodes::ask_costs(nb::handle given, const char* what, std::int64_t& last_flops,
                            auto ask) {
  const detail::Stage& all = stage();
  const auto in = GivenArray::matrix(given, all.nodes, all.dimension, what);
  const NewArray out(all.nodes, all.dimension);
  // Other threads may use Python meanwhile, where that is worth the handing over.
  constexpr std::int64_t long_call = 200'000;
  std::optional<nb::gil_scoped_release> unlocked;
  if (last_flops > long_call) unlocked.emplace();
  const std::int64_t before = work_.flops;
  for (NodeId node = 0; node < all.nodes; ++node) {
    in.copy_row(node, vectors_.data(0));
    charge(node, ask(node, vectors_.data(0), vectors_.data(1)));
    std::copy_n(vectors_.data(1), all.dimension, out.row(node));
  }
  last_flops = work_.flops - before;
  unlocked.reset();
  return out.object();
}

nb::object Nodes::gradient(nb::handle x) {
  return ask_costs(x, "x", gradient_flops_, [&](NodeId node, const double* in, double* out) {
    const Work done = stage_->costs->gradient(node, in, out);
    return Work{.gradient_rows = done.gradient_rows, .flops = done.flops};
  });
}

nb::object Nodes::prox(nb::handle v, nb::handle step) {
  const auto steps = GivenArray::column(step, count(), "step");
  return ask_costs(v, "v", prox_flops_, [&](NodeId node, const double* in, double* out) {
    if (!stage_->smooth)
      return Work{.flops = stage_->costs->prox(node, in, steps(node), out).flops};
    std::copy_n(in, stage_->dimension, out);
    return Work{};
  });
}

nb::object Nodes::solve(nb::handle v, nb::handle s) {
  const auto weights = GivenArray::column(s, count(), "s");
  return ask_costs(v, "v", solve_flops_, [&](NodeId node, const double* in, double* out) {
    if (weights(node) < 0) refuse_call("s cannot be negative");
    return Work{.solves = 1, .flops = stage_->costs->solve(node, in, weights(node), out).flops};
  });
}

void Nodes::add_flops(nb::handle flops) {
  const auto counts = GivenArray::column(flops, count(), "flops");
  for (NodeId node = 0; node < stage_->nodes; ++node) {
    charge(node, {.flops = whole_count(counts(node), "flops")});
  }
}

nb::tuple Nodes::compress(nb::handle v) {
  const detail::Stage& all = stage();
  const auto in = GivenArray::matrix(v, all.nodes, all.dimension, "what is compressed");
  const NewArray kept(all.nodes, all.dimension);
  const NewArray bits(all.nodes, 1);
  // The first in a call draws what a method in C++ would.
  const std::uint64_t serial = 2 * exchange_.serial + (sending_ ? 0 : 1) + (compressions_++ << 48);
  for (NodeId id = 0; id < all.nodes; ++id) {
    Node node({all, id, exchange_.iteration, serial, blocks_for(all.dimension), {}, message()});
    in.copy_row(id, vectors_.data(0));
    // As a method would state them, so that `broadcast` grows them back.
    *bits.row(id) =
        static_cast<double>(node.bits_sent(facts_.compress(node, vectors_[0]))) / growth_of(all);
    std::copy_n(vectors_.data(0), all.dimension, kept.row(id));
    charge(id, node.work());
  }
  return nb::make_tuple(kept.object(), bits.object());
}

Nodes::Place Nodes::place_of(int part) const {
  const auto [vectors, scalars] = message();
  if (part < 0 || part >= vectors + scalars) {
    refuse_call(
        fmt::format("a message has no part {}: consensim.method has parts={} and scalars={}", part,
                    vectors, scalars));
  }
  const std::size_t stride = padded(dimension());
  if (part < vectors) return {part * stride, dimension()};
  return {vectors * stride + (part - vectors), 1};
}

void Nodes::take_messages(const nb::args& parts, nb::handle where, nb::handle bits,
                          std::int64_t* payloads) {
  const auto [vectors, scalars] = message();
  const std::size_t rows = outgoing_.count();
  if (!sending_) {
    refuse_call(
        "the iteration has had its exchanges, so yield the estimate first; for more, give "
        "consensim.method exchanges=...");
  }
  if (has_broadcast_) {
    refuse_call(fmt::format("nodes send once in an exchange: yield nodes.{}(...)", sending_call()));
  }
  if (std::cmp_not_equal(parts.size(), vectors + scalars)) {
    refuse_call(fmt::format("{} arrays are sent, but consensim.method has parts={} and scalars={}",
                            parts.size(), vectors, scalars));
  }
  for (int part = 0; part < vectors + scalars; ++part) {
    const auto given = part < vectors
                           ? GivenArray::matrix(parts[part], rows, dimension(), "a message")
                           : GivenArray::column(parts[part], rows, "a message's scalar");
    const std::size_t offset = place_of(part).offset;
    for (std::size_t row = 0; row < rows; ++row) given.copy_row(row, outgoing_.data(row) + offset);
  }
  std::fill_n(payloads, rows, real_bits() * message().numbers(stage_->model_size));
  if (!bits.is_none()) {
    const auto sizes = GivenArray::column(bits, rows, "bits");
    for (std::size_t row = 0; row < rows; ++row) {
      const double grown = sizes(row) * growth_of(*stage_);
      payloads[row] =
          whole_count(stage_->model_size == dimension() ? grown : std::round(grown), "bits");
    }
  }
  if (!where.is_none()) {
    const auto sends = GivenArray::column(where, rows, "where");
    for (std::size_t row = 0; row < rows; ++row) {
      if (sends(row) == 0) payloads[row] = detail::silent;
    }
  }
  has_broadcast_ = true;
}

void Nodes::broadcast(const nb::args& parts, nb::handle where, nb::handle bits) {
  if (addressed()) refuse_call("addressed messages go by nodes.send, with a row for each link");
  const detail::Stage& all = stage();
  take_messages(parts, where, bits, all.payloads);
  for (NodeId node = 0; node < all.nodes; ++node) {
    if (all.payloads[node] >= 0) write_message(node, outgoing_.data(node));
  }
}

void Nodes::write_message(NodeId node, const double* numbers) const {
  const std::size_t size = outgoing_.stride();
  double* last = stage_->sent + node * size;
  if (facts_.traits.messages != Messages::changes) {
    std::copy_n(numbers, size, last);
    return;
  }
  std::copy_n(numbers, size, stage_->changes + node * size);
  for (std::size_t j = 0; j < size; ++j) last[j] += numbers[j];
}

// Each number is combine(total weight, what the node sent, the sum of what it heard).
nb::object Nodes::from_messages(int part, auto combine) const {
  if (facts_.traits.one_by_one) {
    refuse_call(
        "a method that reads one_by_one gets no sums; use nodes.sum_links(nodes.messages())");
  }
  const Place place = place_of(part);
  const NewArray out(count(), place.width);
  for (NodeId node = 0; node < stage_->nodes; ++node) {
    const std::size_t start = node * outgoing_.stride() + place.offset;
    const double* own = stage_->sent + start;
    const double* sum = stage_->sums + start;
    const double weight = stage_->total_weights[node];
    double* row = out.row(node);
    for (int j = 0; j < place.width; ++j) row[j] = combine(weight, own[j], sum[j]);
  }
  return out.object();
}

nb::object Nodes::part_of(const double* messages, std::size_t rows, int part) const {
  const Place place = place_of(part);
  const NewArray out(rows, place.width);
  for (std::size_t row = 0; row < rows; ++row) {
    std::copy_n(messages + row * outgoing_.stride() + place.offset, place.width, out.row(row));
  }
  return out.object();
}

nb::object Nodes::sent(int part) const {
  if (addressed()) refuse_call("addressed messages are not kept");
  return part_of(stage().sent, count(), part);
}

nb::object Nodes::neighbour_sum(int part) const {
  return from_messages(part, [](double /*weight*/, double /*own*/, double sum) { return sum; });
}

nb::object Nodes::disagreement(int part) const {
  return from_messages(part,
                       [](double weight, double own, double sum) { return weight * own - sum; });
}

nb::object Nodes::mixed(int part) const {
  if (facts_.traits.weights == Weights::unit) {
    refuse_call("nodes.mixed needs weights=\"metropolis\" in consensim.method");
  }
  return from_messages(
      part, [](double weight, double own, double sum) { return own - (weight * own - sum); });
}

void bind_nodes(nb::module_& module) {
  using nb::literals::operator""_a;
  nb::class_<Schedule>(module, "Schedule", "A parameter that may change with the iteration.")
      .def("__call__", &Schedule::operator(), "iteration"_a);
  nb::class_<Nodes> nodes(module, "Nodes", "All nodes of a run. Every array has a row for each.");
  bind_links(nodes);
  nodes.def_prop_ro("count", &Nodes::count)
      .def_prop_ro("dimension", &Nodes::dimension)
      .def_prop_ro("iteration", &Nodes::iteration, "From 1.")
      .def_prop_ro("real_bits", &Nodes::real_bits, "What a real number takes in a message.")
      .def_prop_ro("degree", &Nodes::degree)
      .def_prop_ro("out_degree", &Nodes::out_degree, "How many the next broadcast goes to.")
      .def_prop_ro("total_weight", &Nodes::total_weight, "Of the links in neighbour_sum.")
      .def_prop_ro("spectrum", &Nodes::spectrum,
                   "The second smallest and the largest eigenvalue of the weighted Laplacian.")
      .def_prop_ro("curvature", &Nodes::curvature,
                   "The least convexity and the most smoothness of any cost.")
      .def_prop_ro("random", &Nodes::random, "A NumPy generator, seeded for this run.")
      .def("zeros", &Nodes::zeros)
      .def("gradient", &Nodes::gradient, "x"_a, "Of the smooth part g of the cost f = g + h.")
      .def("prox", &Nodes::prox, "v"_a, "step"_a, "argmin h(x) + |x - v|^2 / (2 step).")
      .def("solve", &Nodes::solve, "v"_a, "s"_a, "argmin f(x) + v'x + s/2 |x|^2.")
      .def("add_flops", &Nodes::add_flops, "flops"_a, "Counts arithmetic of the method's own.")
      .def("_compress", &Nodes::compress, "v"_a)
      .def("broadcast", &Nodes::broadcast, "parts"_a, "where"_a = nb::none(), "bits"_a = nb::none(),
           "Sends to the neighbours. Yield this, and the exchange happens.")
      .def("sent", &Nodes::sent, "part"_a = 0, "What each node last sent.")
      .def("neighbour_sum", &Nodes::neighbour_sum, "part"_a = 0,
           "The weighted sum of what each node last heard.")
      .def("disagreement", &Nodes::disagreement, "part"_a = 0,
           "total_weight * sent - neighbour_sum: the Laplacian times what was sent.")
      .def("mixed", &Nodes::mixed, "part"_a = 0, "sent - disagreement: W times what was sent.");
}

}  // namespace consensim::python
