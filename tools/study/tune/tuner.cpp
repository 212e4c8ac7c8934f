#include <algorithm>

#include <fmt/format.h>

#include <consensim/study/store/known_notes.hpp>
#include <consensim/study/tune/campaign.hpp>
#include <consensim/study/tune/scales.hpp>
#include <consensim/study/tune/surrogate.hpp>
#include <consensim/study/tune/tuner.hpp>

namespace consensim {
namespace {

// The costs' model is used where a node's update takes this many operations, some microseconds.
// Below that, a search on the real costs is quick enough.
constexpr double dear_update = 2e4;
// The model is believed if the real run needs at most this many times its iterations. Up to the
// second factor its choice is still a good start.
constexpr double faithful_model = 1.25;
constexpr double useful_model = 4;

// Loss has been hidden if a run without it is this many times shorter, at a value that is this many
// times another. A search with a small share of the effort finds that out.
constexpr double hidden_slowdown = 4;
constexpr double hidden_shift = 2;
constexpr double brief_effort = 0.3;

// Whether one more local step would add to this cost.
bool grows_with_local_work(const CostColumn& cost, const Network& network) {
  const double energy = network.energy ? network.energy->flop : 0;
  const Progress step{
      .work = {.gradient_rows = 1, .flops = 1}, .energy = energy, .node_energy = energy};
  return cost.of(step) > 0 || (cost.follows_clock && network.work.any());
}

bool counts_local_work(const CostColumn& objective, const Network& network, const StopRule& stop) {
  const auto grows = [&](const Budget& budget) {
    return grows_with_local_work(*budget.cost, network);
  };
  if (stop.error > 0) return grows_with_local_work(objective, network);
  return std::ranges::any_of(stop.budgets, grows) || (stop.time != never && network.work.any());
}

// Of the parameters that an experiment's settings leave open.
class Tuner {
 public:
  Tuner(const Experiment& experiment, const Network& network, const RunOptions& options,
        double effort, const PilotHook& hook)
      : experiment_(experiment),
        network_(network),
        options_(options),
        effort_(effort),
        hook_(hook) {}

  std::vector<Tuned> tune(const Objectives& objectives) {
    const std::vector<Finding> findings = search(with_extremes(objectives));
    std::vector<TuningSpace::Point> finalists;
    for (const Finding& found : findings) {
      if (std::ranges::count(finalists, found.point) == 0) finalists.push_back(found.point);
    }
    const Notes on_loss = note_hidden_bias(findings.front());
    std::vector<Tuned> all;
    for (const CostColumn* objective : objectives) {
      const bool needs_real = stand_in_ && objective->follows_clock && finalists.size() > 1;
      const Finding found = Campaign(needs_real ? real_ : usual_, space_, budget_)
                                .run_off(*objective, findings[all.size()], finalists);
      Tuned& tuned = all.emplace_back(
          Tuned{without_opening_silence(found, *objective), found.reached, found.settled, on_loss});
      note_doubts(found, tuned);
      if (objectives.size() == 1 && options_.stop.error > 0 && found.reached && !stand_in_ &&
          objective->of(found.pilot.last()) == 0) {
        tuned.notes.push_back(fmt::format(
            "tune.objective: {} is 0 whatever the parameters; these were tuned for few iterations",
            objective->name));
      }
    }
    return all;
  }

 private:
  // A stand-in's clock is not the real one, which may favour fewer messages or fewer iterations.
  Objectives with_extremes(Objectives objectives) const {
    if (stand_in_ && std::ranges::any_of(objectives, &CostColumn::follows_clock) &&
        std::ranges::none_of(space_.axes(), &TuningSpace::Axis::is_local_work)) {
      objectives.insert(objectives.end(), {&cost_column("messages"), &cost_column("iterations")});
    }
    return objectives;
  }

  // On the model of the costs, if that is much cheaper and a real run bears it out.
  std::vector<Finding> search(const Objectives& objectives) {
    Campaign campaign(usual_, space_, budget_);
    const Problem* model = campaign.effort_of_an_update() > dear_update
                               ? model_for(experiment_, options_.stop)
                               : nullptr;
    if (model == nullptr) return campaign.run(objectives);
    Testbed cheap({experiment_.method, experiment_.settings, experiment_.topology, *model},
                  stand_in_.value_or(network_), options_, Fidelity::surrogate, hook_);
    std::vector<Finding> findings = Campaign(cheap, space_, budget_).run(objectives);

    const Pilot& promise = findings.front().pilot;
    Finding real{findings.front().point};
    real.pilot = usual_.run(space_.settings_at(real.point), 1,
                            static_cast<std::int64_t>(useful_model * promise.length()));
    real.reached = real.pilot.reached();
    const auto length = [&](const Pilot& pilot) {
      return pilot.prorated(cost_column("iterations"), usual_.target());
    };
    const bool holds = real.reached == promise.reached() && !real.pilot.broke() &&
                       length(real.pilot) <= faithful_model * length(promise);
    return holds ? findings : campaign.run(objectives, &real);
  }

  void note_doubts(const Finding& found, Tuned& tuned) const {
    for (std::size_t i = 0; i < space_.size(); ++i) {
      const TuningSpace::Axis& axis = space_.axes()[i];
      if (axis.odds() || !axis.is_at_edge(found.point[i])) continue;
      tuned.finished = false;
      tuned.notes.push_back(fmt::format(
          "the best {} lies at the edge of the range searched, a factor of 1e12 from its start",
          axis.name()));
    }
    if (!found.settled) {
      tuned.notes.emplace_back(known_notes::unsettled);
    }
  }

  // Silence costs no traffic, so the search may drift to a threshold that nobody reaches for many
  // iterations. Where nodes merely wait, starting that far on gives the same run, but sooner.
  Value without_opening_silence(const Finding& found, const CostColumn& objective) {
    Value best = space_.settings_at(found.point);
    if (found.pilot.broke() || space_.fast_forward(best, 1) == best) return best;
    for (Pilot pilot = usual_.run(best, 1, unlimited);;) {
      Value sooner = space_.fast_forward(best, pilot.opening_silence());
      if (pilot.opening_silence() == 0 || sooner == best) return best;
      const Pilot& next = usual_.run(sooner, 1, pilot.last().iterations);
      // The same run meets other delays when it is sooner, and may take longer by chance.
      const bool same = next.last().traffic.messages == pilot.last().traffic.messages;
      const bool better = spent_of(objective, next.last()) < spent_of(objective, pilot.last());
      const bool holds = pilot.reached() ? next.reached() && (same || better)
                                         : next.last().error <= pilot.last().error;
      if (!holds) return best;
      best = std::move(sooner);
      pilot = next;
    }
  }

  // A lost message can shift a method's fixed point. Tiny steps shift it less, and the result then
  // looks like a slow method and not like a biased one. A brief search without the loss shows this.
  Notes note_hidden_bias(const Finding& lossy) const {
    if (!network_.loses_for_good() || experiment_.method.shape != Shape::rounds ||
        lossy.pilot.broke()) {
      return {};
    }
    RunOptions shorter = options_;
    shorter.stop.iterations = 1 + static_cast<std::int64_t>(lossy.pilot.length() / hidden_slowdown);
    if (!lossy.reached) shorter.stop.error = lossy.pilot.late_error();
    Testbed reliable(experiment_, without_loss(network_), shorter, Fidelity::unrelated, hook_);
    const SearchBudget budget(experiment_, shorter.stop, space_.size(), brief_effort * effort_);
    const Finding sound = Campaign(reliable, space_, budget).run({&cost_column("iterations")})[0];
    for (std::size_t i = 0; i < space_.size() && sound.reached; ++i) {
      const TuningSpace::Axis& axis = space_.axes()[i];
      const double ratio = axis.value_at(lossy.point[i]) / axis.value_at(sound.point[i]);
      if (axis.fades() || std::max(ratio, 1 / ratio) < hidden_shift) continue;
      return {fmt::format(
          "{}, and the tuner hid that with a much {} {} than is "
          "best without loss, which makes it slow; network.retransmit removes the cause",
          known_notes::hidden_bias_start, ratio < 1 ? "smaller" : "larger", axis.name())};
    }
    return {};
  }

  const Experiment& experiment_;
  const Network& network_;
  const RunOptions& options_;
  double effort_;
  const PilotHook& hook_;
  TuningSpace space_{experiment_.method, experiment_.settings,
                     scales_of(experiment_.topology, experiment_.problem, options_.stop.metric)};
  SearchBudget budget_{experiment_, options_.stop, space_.size(), effort_};
  std::optional<Network> stand_in_ = stand_in_for(network_, experiment_, options_.stop);
  Testbed real_{experiment_, network_, options_, Fidelity::exact, hook_};
  // The real costs, on the stand-in if there is one.
  Testbed usual_{experiment_, stand_in_.value_or(network_), options_,
                 stand_in_ ? Fidelity::surrogate : Fidelity::exact, hook_};
};

}  // namespace

bool needs_tuning(const Method& method, const Settings& settings) {
  return TuningSpace(method, settings).size() > 0;
}

bool tuning_ignores_times(const Method& method, const Network& network, const StopRule& stop,
                          const TuneRule& rule) {
  const auto cost_follows = [](const Budget& budget) { return budget.cost->follows_clock; };
  if (std::ranges::any_of(rule.objectives, &CostColumn::follows_clock) || stop.time != never ||
      std::ranges::any_of(stop.budgets, cost_follows)) {
    return false;
  }
  return method.shape == Shape::token
             ? !network.lossy()
             : takes_fast_route(method, network, {.stop = stop, .trial = Stream()});
}

void check_local_work(const Method& method, const Settings& settings, const Network& network,
                      const StopRule& stop, const TuneRule& rule) {
  const auto counts = [&](const CostColumn* cost) {
    return counts_local_work(*cost, network, stop);
  };
  if (std::ranges::any_of(rule.objectives, counts)) return;
  const TuningSpace space(method, settings);
  for (const TuningSpace::Axis& axis : space.axes()) {
    if (!axis.is_local_work()) continue;
    throw InputError(
        fmt::format("{}.{}", settings.place(), axis.name()),
        fmt::format("this only trades local work for messages, and local work is free here; give "
                    "it a value, or set {} with a price in network.work",
                    stop.error > 0 ? R"(tune.objective to "gradient_rows", or to "time")"
                                   : "stop.gradient_rows, or stop.time"));
  }
}

std::vector<Tuned> tune(const Experiment& experiment, const Network& network,
                        const RunOptions& options, const TuneRule& rule, const PilotHook& hook) {
  const Value& open = experiment.settings.value();
  const Value held = TuningSpace(experiment.method, experiment.settings).without_local_work();
  const auto varies_work = [&](const CostColumn* cost) {
    return held == open || counts_local_work(*cost, network, options.stop);
  };
  // The others build on the search for messages, so it comes first.
  Objectives order = rule.objectives;
  std::ranges::stable_partition(order,
                                [](const CostColumn* cost) { return cost->name == "messages"; });
  const auto rest = std::ranges::stable_partition(order, varies_work).begin();

  Network shared = network;
  // Other networks share such a tuning, so a law that throws in one must play no part in it.
  if (tuning_ignores_times(experiment.method, network, options.stop, rule)) {
    shared.delay = shared.latency = shared.compute = Distribution();
    shared.work = {};
  }
  const auto tune_for = [&](const Value& values, const Objectives& objectives) {
    const Settings settings(values);
    if (objectives.empty() || !needs_tuning(experiment.method, settings)) {
      return std::vector(objectives.size(), Tuned{values, true});
    }
    const Experiment own{experiment.method, settings, experiment.topology, experiment.problem};
    return Tuner(own, shared, options, rule.effort, hook).tune(objectives);
  };
  std::vector<Tuned> found = tune_for(open, {order.begin(), rest});
  for (Tuned& tuned : tune_for(held, {rest, order.end()})) {
    tuned.notes.emplace_back(
        "local work was left at its default where it is free: it is tuned only for gradient_rows "
        "or flops, or for time with a price in network.work");
    found.push_back(std::move(tuned));
  }
  std::vector<Tuned> all;
  all.reserve(rule.objectives.size());
  for (const CostColumn* objective : rule.objectives) {
    all.push_back(found[std::ranges::find(order, objective) - order.begin()]);
  }
  return all;
}

}  // namespace consensim
