#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/numbers/math.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/study/tune/campaign.hpp>
#include <consensim/study/tune/scales.hpp>
#include <consensim/study/tune/tuner.hpp>

namespace consensim {
namespace {

using Objectives = std::vector<const CostColumn*>;

bool counts_local_work(const CostColumn& objective, const Network& network, const StopRule& stop) {
  const bool timed = network.work.any();
  if (stop.error > 0)
    return objective.name == "gradient_rows" || (objective.name == "time" && timed);
  const auto is_of_rows = [](const Budget& budget) { return budget.cost->name == "gradient_rows"; };
  return std::ranges::any_of(stop.budgets, is_of_rows) || (stop.time != never && timed);
}

double number_at(const Value& settings, const TuningSpace::Axis& axis) {
  const Value* member = &settings;
  for (const std::string& key : axis.keys) member = &(*member)[key];
  return member->number();
}

class Tuner {
 public:
  Tuner(const Experiment& experiment, const Network& network, const RunOptions& options,
        const TuneRule& rule, const std::function<void()>& on_run)
      : experiment_(experiment),
        network_(network),
        options_(options),
        effort_(rule.effort),
        on_run_(on_run),
        scales_(scales_of(experiment.topology, experiment.problem, options.stop.metric)) {
    // Other networks share such a tuning, so a law that throws in one must play no part in it.
    if (tuning_ignores_times(experiment.method, network, options.stop, rule)) {
      network_.delay = network_.latency = network_.compute = Distribution();
      network_.work = {};
    }
  }

  // Of the parameters that `settings` leaves open.
  std::vector<Tuned> tune(const Value& settings, const Objectives& objectives) const {
    const Settings open(settings);
    const Experiment experiment = with(open);
    if (objectives.empty() || !needs_tuning(experiment.method, open)) {
      return {objectives.size(), Tuned{settings, true}};
    }
    Campaign campaign(experiment, network_, options_, scales_, effort_, on_run_);
    const std::vector<Finding> findings = campaign.run(objectives);
    const Notes on_loss = note_hidden_bias(experiment, findings.front());
    std::vector<Tuned> all;
    for (const Finding& found : findings) {
      const CostColumn& objective = *objectives[all.size()];
      all.push_back({without_opening_silence(found, settings, objective), found.reached,
                     found.finished, on_loss});
      note_doubts(found, campaign.space(), all.back().notes);
      if (objectives.size() == 1 && options_.stop.error > 0 && found.reached &&
          objective.of(found.run.last()) == 0) {
        all.back().notes.push_back(fmt::format(
            "tune.objective: {} is 0 whatever the parameters; these were tuned for few iterations",
            objective.name));
      }
    }
    return all;
  }

 private:
  Experiment with(const Settings& settings) const {
    return {experiment_.method, settings, experiment_.topology, experiment_.problem};
  }

  static void note_doubts(const Finding& found, const TuningSpace& space, Notes& notes) {
    for (const std::size_t axis : found.ran_out) {
      notes.push_back(fmt::format(
          "the best {} lies at the edge of the range searched, a factor of 1e12 from its start",
          space.axes()[axis].name()));
    }
    if (!found.finished && found.ran_out.empty()) {
      notes.emplace_back("the search had to stop before it settled; raise tune.effort");
    }
  }

  // Silence costs no traffic, so the search may drift to a threshold that nobody reaches for many
  // iterations. Where nodes merely wait, starting that far down gives the same run, but sooner.
  Value without_opening_silence(const Finding& found, const Value& open,
                                const CostColumn& objective) const {
    const Value& threshold = found.settings["threshold"];
    if (!found.reached || threshold["type"] != "geometric" ||
        open["threshold"]["initial"] != "tune" || found.run.curve.front().traffic.broadcasts > 0) {
      return found.settings;
    }
    const Settings best(found.settings);
    const Experiment experiment = with(best);
    RunOptions options{.stop = options_.stop,
                       .trial = options_.trial,
                       .repetition = 1,
                       .interrupt = options_.interrupt};
    options.watch = [](const Progress& now) {
      return now.traffic.broadcasts > 0 ? 0 : now.iterations + 1;
    };
    const auto silent =
        static_cast<double>(simulate(experiment, network_, options).last.iterations - 1);
    const double lowered =
        threshold["initial"].number() * math::pow(threshold["ratio"].number(), silent);
    Value sooner = found.settings;
    // With fewer digits, some node would decide otherwise and the run would be another.
    sooner.find("threshold")->set("initial", to_digits(lowered, 7));
    Auditions auditions(experiment, network_, options_, on_run_);
    const Audition& run = auditions.run(sooner, 1, found.run.last().iterations);
    // The same run meets other delays when it is sooner, and may take longer by chance.
    const bool same = run.last().traffic.messages == found.run.last().traffic.messages;
    const bool better = spent_of(objective, run.last()) < spent_of(objective, found.run.last());
    return run.reached() && (same || better) ? sooner : found.settings;
  }

  // A lost message can shift a method's fixed point. Tiny steps shift it less, and the result then
  // looks like a slow method and not like a biased one. A brief search without the loss shows this.
  Notes note_hidden_bias(const Experiment& experiment, const Finding& lossy) const {
    if (!network_.links_fail() || network_.retransmit || experiment.method.shape != Shape::rounds ||
        lossy.run.broke()) {
      return {};
    }
    Network reliable = network_;
    reliable.loss = {};
    reliable.outages.clear();
    RunOptions shorter = options_;
    shorter.stop.iterations = 1 + lossy.run.last().iterations / (lossy.reached ? 4 : 16);
    shorter.stop.error = lossy.reached ? options_.stop.error : lossy.run.late_error();
    Campaign campaign(experiment, reliable, shorter, scales_, 0.3, on_run_);
    const Finding sound = campaign.run({&cost_column("iterations")}).front();
    for (const TuningSpace::Axis& axis : campaign.space().axes()) {
      const double ratio = number_at(lossy.settings, axis) / number_at(sound.settings, axis);
      if (!sound.reached || axis.fades || (ratio > 0.5 && ratio < 2)) continue;
      return {
          fmt::format("loss biases or upsets this method, and the tuner hid that with a much {} {} "
                      "than is best "
                      "without loss, which makes it slow; network.retransmit removes the cause",
                      ratio < 1 ? "smaller" : "larger", axis.name())};
    }
    return {};
  }

  const Experiment& experiment_;
  Network network_;
  const RunOptions& options_;
  double effort_;
  const std::function<void()>& on_run_;
  Scales scales_;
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
                        const RunOptions& options, const TuneRule& rule,
                        const std::function<void()>& on_run) {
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

  const Tuner tuner(experiment, network, options, rule, on_run);
  std::vector<Tuned> found = tuner.tune(open, {order.begin(), rest});
  for (Tuned& tuned : tuner.tune(held, {rest, order.end()})) {
    tuned.notes.emplace_back(
        "local work was left at its default where it is free: it is tuned only for gradient_rows, "
        "or for time with a price in network.work");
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
