// Whose model is scored, which pairs a sweep runs, and faults of plug-ins, through whole studies.
#include <algorithm>

#include <doctest/doctest.h>

#include <consensim/api/admit.hpp>
#include <consensim/consensim.hpp>

#include "study/workbench.hpp"

namespace consensim::testing {
namespace {

bool any_says(const Notes& notes, std::string_view words) {
  return std::ranges::any_of(
      notes, [&](const std::string& note) { return note.find(words) != std::string::npos; });
}

// The scenario of tests/cases, with its public data found or else nothing.
std::optional<Texts> with_digits(Workbench& bench, const std::string& name) {
  const auto images = public_data("datasets/t10k-images-idx3-ubyte.gz");
  const auto labels = public_data("datasets/t10k-labels-idx1-ubyte.gz");
  if (!images || !labels) return std::nullopt;
  bench.file = source_path("tests/cases/" + name);
  return Texts{"problem.data.path=" + *images, "problem.data.labels=" + *labels, "trials=1"};
}

TEST_CASE_FIXTURE(Workbench, "a method that never sends does not win by the mean of its models") {
  std::optional<Texts> changes = with_digits(*this, "silent-method-wins.json");
  if (!changes) return;
  changes->push_back("record.estimates=false");
  run(*changes);
  const CsvRow silent = rows().at(1);
  REQUIRE(silent.at("messages") == "0");
  CHECK(silent.at("status") == "converged");
  CHECK(std::stod(silent.at("error_at_nodes")) > 0.2);
  CHECK(std::stoi(silent.at("first_met")) <= std::stoi(silent.at("iterations")) - 40);
  const Verdict& verdict = outcome.points.at(0).verdicts[cost_index("messages")];
  CHECK(verdict.kind == Verdict::Kind::mean_only);
  CHECK(!verdict.is_best(1));
  CHECK(outcome.answer.shows_accuracy);
  CHECK(outcome.style.hold_text() == ", held for 5 tests in a row");
  CHECK(any_says(outcome.caveats, "never_talks meets the target only with the mean"));
}

TEST_CASE_FIXTURE(Workbench, "the nodes' own objective is that of their estimates") {
  // Alone, the two go to 1 and 3, where the sum of the costs is 2. At their mean it is 1.
  const Texts alone{R"(topology={"type": "line", "nodes": 2})",
                    R"(problem={"type": "average", "data": {"type": "inline",
                                "nodes": [{"point": [1]}, {"point": [3]}]}})",
                    R"(algorithms=[{"type": "prox_skip", "probability": 1e-9, "step_size": 1},
                                   {"type": "fedavg", "step_size": 1}])",
                    R"(stop={"metric": "objective", "error": 1.01})"};
  run(alone);
  CHECK(std::stod(rows().at(0).at("error_at_nodes")) == doctest::Approx(2));
  CHECK(rows().at(0).at("at_nodes") == "short");
  CHECK(rows().at(1).at("at_nodes") == "close");
  CHECK(any_says(outcome.caveats, "objective is 1 for the mean and 2 at the nodes"));
}

TEST_CASE_FIXTURE(Workbench, "a sweep leaves a method out where it does not suit") {
  Texts changes{R"(algorithms=[{"type": "fedavg", "step_size": 0.01},
                               {"type": "local_sgd", "step_size": 0.01}])",
                "stop.iterations=3", "record.estimates=true", "trials=2",
                R"(sweep={"topology.type": ["exponential", "ring", "one_peer_exponential"]})"};
  const Notes notes = check(changes);
  REQUIRE(notes.size() == 1);
  check_mentions(notes[0], {"fedavg is left out of 2 of the 3", "exponential", "undirected"});
  CHECK(run(changes).done == 8);
  Texts pairs;
  for (const CsvRow& row : rows("summary.csv")) {
    pairs.push_back(row.at("algorithm") + " " + row.at("topology.type") + " " + row.at("trials"));
  }
  CHECK(pairs == Texts{"local_sgd exponential 2", "fedavg ring 2", "local_sgd ring 2",
                       "local_sgd one_peer_exponential 2"});
  changes.back() = R"(sweep={"topology.type": ["exponential", "one_peer_exponential"]})";
  check_refused(changes, {"algorithms[0]", "fedavg needs an undirected graph"});
}

TEST_CASE_FIXTURE(Workbench, "the pairs that suit are kept in a sweep over graphs") {
  const std::optional<Texts> changes = with_digits(*this, "unsuited-pairs.json");
  if (!changes) return;
  const Notes notes = check(*changes);
  CHECK(any_says(notes, "choco is left out of 1 of the 2"));
  CHECK(any_says(notes, "fedavg is left out of 1 of the 2"));
}

template <bool Misspelt>
struct Gossiper {
  static constexpr RoundTraits traits{.weights = Weights::metropolis};
  static Declaration declare() { return {Misspelt ? "misspelt" : "spelt", "", {}}; }
  struct State {
    Vector x;
  };
  explicit Gossiper(const Settings& /*settings*/) {}
  void compute(Sender& node, State state) const {
    node.broadcast(state.x -= 0.01 * node.gradient(state.x));
  }
  void absorbe(Receiver& node, State state) const { state.x -= node.disagreement(); }
  // A template, whose address cannot be taken.
  void absorb(auto& node, State state) const
    requires(!Misspelt)
  {
    absorbe(node, state);
  }
};

TEST_CASE_FIXTURE(Workbench, "a plug-in that never reads, or has a wrong slope, gets a warning") {
  Registry registry;
  registry.add(round_method<Gossiper<true>>());
  registry.add(round_method<Gossiper<false>>());
  registry.add(CustomLoss{{"halved", "", {}}, [](const Settings& /*settings*/) {
                            return Loss{[](double prediction, double target) {
                              const double miss = prediction - target;
                              return LossAt{miss * miss, miss, 1};
                            }};
                          }});
  admit(registry, catalogue);
  CHECK(check({R"(algorithms=["spelt"])"}).empty());
  CHECK(any_says(check({R"(algorithms=["misspelt"])"}), "spelling of `absorb`"));
  CHECK(any_says(check({"problem.type=halved", "stop.metric=objective"}), "gradient disagrees"));
}

}  // namespace
}  // namespace consensim::testing
