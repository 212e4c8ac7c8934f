#include <algorithm>
#include <bit>
#include <map>

#include <fmt/format.h>

#include <consensim/core/data/input_file.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/sim/checks/memory.hpp>
#include <consensim/sim/keys/network_keys.hpp>
#include <consensim/sim/method/engine_keys.hpp>
#include <consensim/study/plan/plan.hpp>
#include <consensim/study/scenario/run_keys.hpp>
#include <consensim/study/tune/tuner.hpp>

namespace consensim {
namespace {

class Planner {
 public:
  explicit Planner(Plan& plan) : plan_(plan), scenario_(plan.scenario) {}

  // Plans a point for each value that the sweep spells out, with the other paths at their first.
  // A typo is then found at once, however many points come before it.
  void try_written_values() {
    tried_.emplace(0, plan_point(0));
    for (const Axis& axis : scenario_.axes()) {
      for (std::int64_t i = 1; i < axis.values.size(); ++i) {
        if (axis.values.is_written(i)) tried_.emplace(i * axis.stride, plan_point(i * axis.stride));
      }
    }
  }

  void add_point() {
    const std::int64_t index = std::ssize(plan_.points);
    auto tried = tried_.extract(index);
    plan_.points.push_back(tried ? std::move(tried.mapped()) : plan_point(index));
  }

 private:
  // The parts that read no large file come first, so that a typo is found at once.
  SweepPoint plan_point(std::int64_t index) {
    point_ = index;
    SweepPoint point;
    const SweepPoint* same = earlier("seed");
    point.seed = same != nullptr ? same->seed : Settings(section("seed").settings).integer();
    same = earlier("algorithms");
    point.algorithms = same != nullptr ? same->algorithms : algorithms();
    same = earlier("stop", "tune");
    point.goal = same != nullptr ? same->goal : goal();
    same = earlier("network");
    point.network = same != nullptr ? same->network : network();
    same = earlier("topology");
    if (same != nullptr && same->topology->uses_defaults) same = earlier("topology", "network");
    point.topology = same != nullptr ? same->topology : topology(point.network->link_defaults());
    scenario_.explain_errors(point_, "", [&] { fit_link_losses(point); });
    point.problem = problem(point.topology->nodes);
    scenario_.explain_errors(point_, "", [&] { point.bytes = checked_bytes(point); });
    return point;
  }

  // The network may be that of an earlier point, with another graph.
  static void fit_link_losses(SweepPoint& point) {
    const std::optional<double> worst = point.topology->worst_loss;
    if (point.network->loss.worst_link == worst) return;
    auto fitted = std::make_shared<Part<NetworkPlan>>(*point.network);
    fitted->loss.worst_link.reset();
    if (worst) add_link_losses(*fitted, *worst);
    point.network = std::move(fitted);
  }

  Section section(std::string_view key) const { return scenario_.section(key, point_); }

  double checked_bytes(const SweepPoint& point) const {
    const RunOptions options{
        .record = scenario_.recording(), .engine = plan_.engine, .trial = Stream()};
    const RunSize size{static_cast<double>(point.topology->nodes), point.topology->edges,
                       point.problem->dimension};
    const auto bytes_of_run = [&](const Algorithm& algorithm) {
      const auto sampling = sampling_of(*algorithm.method, Settings(algorithm.settings));
      const auto optimizer = optimizer_of(*algorithm.method, Settings(algorithm.settings));
      const double remembered = optimizer ? optimizer->vectors() * (size.dimension + 8.0) : 0;
      return run_bytes(*algorithm.method, *point.network, options, size) + point.problem->bytes +
             sizeof(double) * size.nodes * remembered +
             (sampling ? point.problem->sampling_bytes(*sampling) : 0);
    };
    const Algorithm& largest = *std::ranges::max_element(*point.algorithms, {}, bytes_of_run);
    const double bytes = bytes_of_run(largest);
    if (bytes > limits::machine_memory()) {
      limits::require_memory(
          bytes, largest.place,
          "one run of " + largest.method->declaration.name + " on this graph and problem");
    }
    return bytes;
  }

  // An earlier point that has the same settings under these keys, if there is one.
  template <class... Keys>
  const SweepPoint* earlier(Keys... keys) const {
    const std::int64_t first = (scenario_.first_alike(keys, point_) + ...);
    if (first == point_) return nullptr;
    return first < std::ssize(plan_.points) ? &plan_.points[first] : &tried_.at(first);
  }

  Digest digest(const Value& settings, const std::vector<std::string>& files) {
    Digest all = digest_of(to_json(settings));
    for (const std::string& path : files) {
      if (!files_.contains(path)) files_.emplace(path, digest_file(path));
      all = combine({all, files_[path]});
    }
    return all;
  }

  // `read` turns a section's settings into a T.
  template <class T, class Read>
  std::shared_ptr<Part<T>> part(const std::string& key, Read read) {
    const Section given = section(key);
    auto made = std::make_shared<Part<T>>();
    scenario_.explain_errors(point_, key, [&] {
      Notes notes;
      static_cast<T&>(*made) = read(Settings(given.settings, key), notes);
      made->digest = digest(given.settings, given.files);
      add_notes(plan_.readings, take_readings(notes));
      add_notes(plan_.notes, notes);
    });
    return made;
  }

  std::shared_ptr<const Part<TopologyPlan>> topology(const LinkDefaults& defaults) {
    auto made = part<TopologyPlan>("topology", [&](const Settings& settings, Notes& notes) {
      return plan_topology(settings, notes, defaults);
    });
    if (made->uses_defaults) {
      const auto bits = [](std::optional<double> value) {
        return std::bit_cast<std::uint64_t>(value.value_or(-1));
      };
      made->digest =
          combine({made->digest, Digest{bits(defaults.latency), bits(defaults.bandwidth)}});
    }
    return made;
  }

  std::shared_ptr<const Part<ProblemPlan>> problem(NodeId nodes) {
    auto& known = problems_[{scenario_.first_alike("problem", point_), nodes}];
    if (known) return known;
    known = part<ProblemPlan>("problem", [&](const Settings& settings, Notes& notes) {
      return plan_problem(settings, nodes, notes, plan_.catalogue.losses, plan_.catalogue.costs);
    });
    known->digest = combine({known->digest, Digest{nodes}});
    return known;
  }

  std::shared_ptr<const Part<NetworkPlan>> network() {
    return part<NetworkPlan>("network", [&](const Settings& settings, Notes& notes) {
      Value untimed = settings.value();
      for (const char* key : {"delay", "latency", "bandwidth", "compute", "work", "stragglers"}) {
        untimed.erase(key);
      }
      return NetworkPlan{read_network(settings, notes, plan_.catalogue.laws), digest(untimed, {})};
    });
  }

  void require_priced(const CostColumn& cost, const std::string& place) const {
    if (std::ranges::binary_search(scenario_.costs(), cost_index(cost.name))) return;
    throw InputError(place, fmt::format("this network does not count {}; that takes a key such as "
                                        "network.energy, network.radio or network.transport",
                                        cost.noun));
  }

  std::shared_ptr<const Part<Goal>> goal() {
    const Value tune = section("tune").settings;
    const bool each = tune["objective"] == "each";
    if (each != (scenario_.section("tune").settings["objective"] == "each")) {
      scenario_.explain_errors([] {
        throw InputError("sweep", R"("each" cannot be one of several values of tune.objective; )"
                                  "it covers all the others, so set it alone");
      });
    }
    TuneRule rule = read_tune(Settings(tune));
    std::erase_if(rule.objectives, [&](const CostColumn* cost) {
      return each && !std::ranges::binary_search(scenario_.costs(), cost_index(cost->name));
    });
    if (each && scenario_.objectives() == 1) rule.objectives = {&cost_column("messages")};
    scenario_.explain_errors(point_, "tune", [&] {
      for (const CostColumn* cost : rule.objectives) require_priced(*cost, "tune.objective");
    });
    auto made = part<Goal>("stop", [&](const Settings& settings, Notes& /*notes*/) {
      Goal read{read_stop(settings), rule};
      for (const Budget& budget : read.stop.budgets) {
        require_priced(*budget.cost, settings[budget.cost->name].place());
      }
      return read;
    });
    made->digest = combine({made->digest, digest(tune, {}),
                            Digest{static_cast<std::uint64_t>(scenario_.objectives())}});
    return made;
  }

  std::shared_ptr<const std::vector<Part<Algorithm>>> algorithms() {
    const Section given = section("algorithms");
    auto all = std::make_shared<std::vector<Part<Algorithm>>>();
    for (const Settings& item : Settings(given.settings, "algorithms").items()) {
      Part<Algorithm>& algorithm = all->emplace_back();
      algorithm.method = &*std::ranges::find_if(plan_.catalogue.methods, [&](const Method& method) {
        return method.declaration.name == item.type();
      });
      algorithm.settings = item.value();
      algorithm.settings.erase("label");
      algorithm.place = item.place();
      algorithm.tuned = needs_tuning(*algorithm.method, Settings(algorithm.settings));
      // Only its own files, so that another algorithm's make no difference to it.
      std::vector<std::string> files = given.files;
      std::erase_if(files, [&](const std::string& path) {
        return to_json(algorithm.settings).find(to_json(path)) == std::string::npos;
      });
      scenario_.explain_errors(point_, "algorithms",
                               [&] { algorithm.digest = digest(algorithm.settings, files); });
      algorithm.digest = combine({algorithm.digest, digest_of(algorithm.method->fingerprint)});
    }
    return all;
  }

  Plan& plan_;
  const Scenario& scenario_;
  std::int64_t point_ = 0;
  std::map<std::int64_t, SweepPoint> tried_;  // ahead of their turn
  std::map<std::string, Digest> files_;
  std::map<std::pair<std::int64_t, NodeId>, std::shared_ptr<Part<ProblemPlan>>> problems_;
};

std::vector<Digest> run_keys(const Plan& plan) {
  const Digest common = combine({build_digest(), digest_of(plan.catalogue.fingerprint),
                                 Digest{static_cast<std::uint64_t>(plan.engine)},
                                 digest_of(to_json(plan.scenario.section("record").settings))});
  std::vector<Digest> keys;
  keys.reserve(plan.scenario.runs());
  for (const SweepPoint& point : plan.points) {
    for (const Part<Algorithm>& algorithm : *point.algorithms) {
      const Digest settings =
          combine({common, point.topology->digest, point.problem->digest, point.network->digest,
                   point.goal->digest, algorithm.digest});
      for (std::int64_t objective = 0; objective < plan.scenario.objectives(); ++objective) {
        // With given parameters, one run serves every objective.
        const Digest tuned_for{algorithm.tuned ? plan.scenario.costs()[objective] : 0};
        for (std::int64_t trial = 0; trial < plan.scenario.trials(); ++trial) {
          keys.push_back(combine({settings, tuned_for, draw_digest(point.seed, trial)}));
        }
      }
    }
  }
  return keys;
}

}  // namespace

Plan make_plan(const Scenario& scenario, const Catalogue& catalogue, Engine engine) {
  constexpr double bytes_of_a_point = 2000;  // when it shares little with the others
  scenario.explain_errors([&] {
    limits::require_memory(bytes_of_a_point * static_cast<double>(scenario.points()), "sweep",
                           "planning so many points");
  });
  Plan plan{.scenario = scenario, .catalogue = catalogue, .engine = engine};
  Planner planner(plan);
  planner.try_written_values();
  for (const Axis& axis : scenario.axes()) {
    scenario.explain_errors([&] { axis.values.check_steps(); });
  }
  while (std::ssize(plan.points) < scenario.points()) planner.add_point();
  plan.keys = run_keys(plan);
  plan.digest = digest_of(bytes_of(plan.keys));
  return plan;
}

void add_notes(Notes& notes, const Notes& more) {
  // Nobody reads more, and a sweep can give each of its points a note of its own.
  constexpr std::size_t most = 100;
  for (const std::string& note : more) {
    if (notes.size() < most && std::ranges::find(notes, note) == notes.end()) notes.push_back(note);
  }
}

}  // namespace consensim
