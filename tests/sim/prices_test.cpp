// Reading network.work.
#include <doctest/doctest.h>

#include "sim/probes.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

TEST_CASE("prices are read unrounded, with one speed, a list or a law") {
  CHECK(!make_network("{}"_json).work.any());
  CHECK(!make_network(R"({"work": {"row": 0}})"_json).work.any());
  const WorkPrices all =
      make_network(R"({"work": {"row": "0.4ns", "solve": "5ms", "speed": "5GFLOPS"}})"_json).work;
  CHECK(all.row == 0.4);
  CHECK(all.solve == 5e6);
  CHECK(all.speed.law.value_or(Distribution()).constant() == 5e9);
  const WorkPrices drawn = make_network(R"({"work": {"speed":
      {"type": "uniform", "min": "1GFLOPS", "max": "3GFLOPS"}}})"_json)
                               .work;
  CHECK(drawn.speed.law.value_or(Distribution()).median() == doctest::Approx(2e9));

  const Network listed = make_network(R"({"work": {"speed": ["1kFLOPS", "2MFLOPS"]}})"_json);
  CHECK(listed.work.speed.listed == std::vector{1e3, 2e6});
  const Trial three = trial_on(R"({"type": "line", "nodes": 3})"_json, 1);
  check_refusal([&] { check_fit(listed, *three.topology); },
                {"network.work.speed", "2 speeds", "3 nodes"});
  check_refusal([] { make_network(R"({"work": {"speed": 5}})"_json); },
                {"network.work.speed", "5GFLOPS"});
}

TEST_CASE("stragglers are said to slow nothing only while neither compute nor work takes time") {
  const auto notes_on = [](const Value& work) {
    Value network = R"({"stragglers": {"fraction": 0.5, "slowdown": 2}})"_json;
    network.set("work", work);
    Notes notes;
    read_network(Settings(resolve(network, network_type(), "network")), notes);
    return notes.size();
  };
  CHECK(notes_on("{}"_json) == 1);
  CHECK(notes_on(R"({"solve": "1ms"})"_json) == 0);
}

}  // namespace
}  // namespace consensim::testing
