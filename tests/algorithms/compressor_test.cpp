#include <doctest/doctest.h>

#include <consensim/algorithms/parts/compressor.hpp>
#include <consensim/sim/method/rounds.hpp>

#include "algorithms/named.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

// Its estimate is its point, compressed.
struct Squeeze {
  static Declaration declare() { return {"squeeze", "", {compressor_parameter()}}; }
  struct State {
    Vector x;
  };
  Squeeze(const Settings& settings, const Knowledge& knowledge)
      : compress(read_compressor(settings, knowledge)) {}
  void compute(Sender& node, State state) const {
    state.x -= node.gradient(state.x);
    node.broadcast(compress(node, state.x), state.x);
  }
  Compress compress;
};

struct Squeezed {
  std::vector<double> mean;
  double miss = 0;  // the mean of |C(v) - v|^2 / |v|^2
  std::int64_t bits = 0;
};

// Over many nodes that all have the point v.
Squeezed squeeze(const Value& compressor, const std::vector<double>& v, int nodes,
                 const Method& method = round_method<Squeeze>()) {
  const Value node = Value::Object{{"point", Value::List(v.begin(), v.end())}};
  Trial trial(Value::Object{{"type", "line"}, {"nodes", nodes}},
              Value::Object{{"type", "average"},
                            {"data", Value::Object{{"type", "inline"},
                                                   {"nodes", Value::List(nodes, node)}}}});
  trial.lasting(1).options.record.estimates = true;
  const RunResult result =
      trial.run(method, Value::Object{{"compressor", compressor}}, Value::Object{});
  Squeezed found{std::vector<double>(v.size()), result.last.error,
                 result.last.traffic.bits / result.last.traffic.messages};
  for (std::size_t i = 0; i < result.estimates.size(); ++i)
    found.mean[i % v.size()] += result.estimates[i] / nodes;
  return found;
}

TEST_CASE("each compressor contracts as its theory says, in the bits that it states") {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    std::vector<double> v(10);
    for (std::size_t i = 0; i < v.size(); ++i) v[i] = std::pow(Stream(seed).uniform(i) - 0.4, 3);
    double sum = 0;
    double squares = 0;
    for (const double entry : v) {
      sum += std::abs(entry);
      squares += entry * entry;
    }
    const Squeezed top = squeeze(R"({"type": "top_k", "k": 3})"_json, v, 2);
    CHECK(top.miss <= 0.7);
    CHECK(top.bits == 3 * (64 + 4));
    const Squeezed sign = squeeze("sign", v, 2);
    CHECK(sign.miss == doctest::Approx(1 - sum * sum / (10 * squares)));
    CHECK(sign.bits == 74);
    const Squeezed random = squeeze(R"({"type": "random_k", "share": 0.3})"_json, v, 2000);
    CHECK(std::abs(random.miss - 0.7) < 0.04);
    CHECK(random.bits == 4 * 64);
    const Squeezed rounded = squeeze(R"({"type": "qsgd", "levels": 4})"_json, v, 2000);
    const double shrink = 1 + 10.0 / 16;
    CHECK(rounded.miss <= 1 - 1 / shrink);
    CHECK(rounded.bits == 64 + 10 * 4);
    for (std::size_t i = 0; i < v.size(); ++i) {
      CHECK(std::abs(random.mean[i] - 0.3 * v[i]) < 0.05 * std::abs(v[i]));
      CHECK(std::abs(shrink * rounded.mean[i] - v[i]) < 0.015 * std::sqrt(squares));
    }
  }
}

TEST_CASE("ties go to the lowest index, the sign of 0 is +, and k may exceed the dimension") {
  const std::vector<double> v{1, -2, 0, 2, 5, -2};
  CHECK(squeeze(R"({"type": "top_k", "k": 3})"_json, v, 2).mean ==
        std::vector<double>{0, -2, 0, 2, 5, 0});
  CHECK(squeeze("sign", v, 2).mean == std::vector<double>{2, -2, 2, 2, 2, -2});
  CHECK(squeeze(R"({"type": "random_k", "k": 99})"_json, v, 2).mean == v);
  CHECK(squeeze(R"({"type": "qsgd", "levels": 1})"_json, {0, 0}, 2).mean ==
        std::vector<double>{0, 0});
  check_refusal([&] { squeeze("top_k", v, 2); }, {"compressor", "exactly one of"});
}

TEST_CASE("an added compressor serves a method that knows nothing of it") {
  const std::vector<CustomCompressor> added{{{"first", "", {}}, [](const Settings&) {
                                               return [](Node&, Vector v) {
                                                 for (int i = 1; i < v.size(); ++i) v[i] = 0;
                                                 return Bits{7};
                                               };
                                             }}};
  Method method = round_method<Squeeze>();
  detail::offer_compressors(method, added);
  const Squeezed found = squeeze("first", {3, 4}, 2, method);
  CHECK(found.mean == std::vector<double>{3, 0});
  CHECK(found.bits == 7);
}

}  // namespace
}  // namespace consensim::testing
