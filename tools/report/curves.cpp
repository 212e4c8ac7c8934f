#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include <consensim/core/numbers/statistics.hpp>
#include <consensim/report/curves.hpp>
#include <consensim/report/size_limits.hpp>

namespace consensim::report {
namespace {

constexpr int even_steps = 90;
constexpr int logarithmic_steps = 30;
constexpr std::size_t most_rows = 512;

// Errors fall geometrically, so they are interpolated in their logarithms where they have any.
double between(double from, double to, double share) {
  if (from <= 0 || to <= 0 || from == to) return std::lerp(from, to, share);
  return std::exp(std::lerp(std::log(from), std::log(to), share));
}

// One run's rows, thinned as they arrive.
class Trace {
 public:
  bool diverged = false;
  bool is_forecast = false;

  void add(Spending row) {
    row.error = std::clamp(row.error, -1e300, 1e300);  // so that it can be interpolated
    if (last_is_extra_) rows_.pop_back();
    if (rows_.size() == most_rows) {
      // One more of the first rows is spared each time, for the sake of a logarithmic axis.
      std::size_t kept = ++spared_;
      for (std::size_t i = spared_; i < most_rows; i += 2) rows_[kept++] = rows_[i];
      rows_.resize(kept);
      stride_ *= 2;
    }
    last_is_extra_ = seen_++ % stride_ != 0;
    rows_.push_back(row);
  }

  bool empty() const { return rows_.empty(); }
  double end(std::size_t cost) const { return rows_.back().costs[cost]; }

  double first_positive(std::size_t cost) const {
    const auto row = first_past(cost, 0);
    return row == rows_.end() ? 0 : row->costs[cost];
  }

  // The error when `x` had been spent. Where several rows share a cost, the last of them counts.
  double error_at(std::size_t cost, double x) const {
    const auto after = first_past(cost, x);
    if (after == rows_.begin()) return after->error;
    const auto before = after - 1;
    if (after == rows_.end()) return before->error;
    return between(before->error, after->error,
                   (x - before->costs[cost]) / (after->costs[cost] - before->costs[cost]));
  }

 private:
  std::vector<Spending>::const_iterator first_past(std::size_t cost, double x) const {
    return std::ranges::partition_point(rows_,
                                        [&](const Spending& row) { return row.costs[cost] <= x; });
  }

  std::vector<Spending> rows_;
  std::size_t seen_ = 0;
  std::size_t stride_ = 1;
  std::size_t spared_ = 8;
  bool last_is_extra_ = false;
};

using Traces = std::vector<const Trace*>;

std::vector<double> sorted_over(const Traces& traces, auto measure) {
  std::vector<double> values;
  for (const Trace* trace : traces) values.push_back(measure(*trace));
  std::ranges::sort(values);
  return values;
}

// Suits a linear axis and a logarithmic one. Between 0 and `first` nothing was recorded.
std::vector<double> make_grid(double first, double middle, double last) {
  std::vector<double> grid{0, middle, last};
  for (int step = 1; step < even_steps; ++step) {
    if (const double x = last * step / even_steps; x > first) grid.push_back(x);
  }
  for (int step = 0; step < logarithmic_steps && first > 0 && first < last; ++step) {
    grid.push_back(first * std::pow(last / first, static_cast<double>(step) / logarithmic_steps));
  }
  std::ranges::sort(grid);
  grid.erase(std::ranges::unique(grid).begin(), grid.end());
  return grid;
}

Value describe_curve(const Traces& traces, std::size_t cost, const CurveForm& form) {
  const auto shown = [&](double error) {
    return form.logarithms ? std::round(std::log10(std::max(error, 1e-300)) * 1e3) / 1e3 : error;
  };
  // A run that diverged is never done, however early it was stopped.
  const double latest =
      sorted_over(traces, [&](const Trace& trace) { return trace.end(cost); }).back();
  const auto ends = sorted_over(
      traces, [&](const Trace& trace) { return trace.diverged ? latest : trace.end(cost); });
  const auto firsts =
      sorted_over(traces, [&](const Trace& trace) { return trace.first_positive(cost); });
  const double middle_end = median(ends);
  const auto errors_at = [&](double x) {
    return sorted_over(traces, [&](const Trace& trace) { return trace.error_at(cost, x); });
  };
  // The median error goes on falling until the later of the two middle runs ends, but the median
  // cost lies halfway between their ends. So that last stretch is drawn at half its length.
  const double earlier = ends[(ends.size() - 1) / 2], later = ends[ends.size() / 2];
  const auto median_at = [&](double x) {
    const auto errors = errors_at(
        x > earlier ? std::lerp(earlier, later, (x - earlier) / (middle_end - earlier)) : x);
    return between(errors[(errors.size() - 1) / 2], errors[errors.size() / 2], 0.5);
  };

  Value::List xs, medians, lows, highs;
  for (const double x : make_grid(median(firsts), middle_end, middle_half(ends).second)) {
    xs.emplace_back(rounded(x));
    if (x <= middle_end) medians.emplace_back(shown(median_at(x)));
    if (traces.size() == 1) continue;
    const auto [low, high] = middle_half(errors_at(x));
    lows.emplace_back(shown(low));
    highs.emplace_back(shown(high));
  }
  return Value::Object{{"x", std::move(xs)},
                       {"median", std::move(medians)},
                       {"low", std::move(lows)},
                       {"high", std::move(highs)}};
}

// Runs that diverged come first, so that the limit never hides them. Gives {trial, status, error,
// x} for each.
Value::List describe_endings(const Trials& trials, std::size_t cost, bool& some_unmarked) {
  Value::List marks;
  for (const bool diverged : {true, false}) {
    for (const Ending& ending : trials.endings) {
      if (ending.converged() || ending.failed() || ending.diverged() != diverged) continue;
      if (marks.size() == most::endings) {
        some_unmarked = true;
        return marks;
      }
      marks.emplace_back(Value::Object{{"trial", ending.trial},
                                       {"status", ending.status},
                                       {"error", rounded(ending.error, 3)},
                                       {"x", rounded(ending.costs[cost])}});
    }
  }
  return marks;
}

// A cell that gets curves, and the runs that they are drawn from.
struct Chosen {
  std::size_t point;
  const MethodTrials* cell;
  std::map<const Trials*, Traces> traces;
};

std::vector<Chosen> choose_cells(const Runs& runs, const CurveForm& form, Notes& omitted) {
  const std::size_t room = most::curves / runs.methods.size();
  const std::size_t kept = std::min(runs.points.size(), std::max(room, form.least_points));
  if (kept < runs.points.size()) {
    omitted.push_back(fmt::format("Error curves are kept for {} of the {} sweep points.", kept,
                                  runs.points.size()));
  }
  std::vector<Chosen> chosen;
  for (std::size_t i = 0; i < kept; ++i) {
    const std::size_t point = i == 0 ? 0 : i * (runs.points.size() - 1) / (kept - 1);
    for (const MethodTrials& cell : runs.points[point].cells) chosen.push_back({point, &cell});
  }
  return chosen;
}

// The result owns the traces that `chosen` then points to.
std::map<std::int64_t, Trace> read_traces(const std::filesystem::path& path,
                                          const CostPlaces& costs, const CurveForm& form,
                                          std::vector<Chosen>& chosen, Notes& omitted) {
  std::map<std::int64_t, Trace> by_run;
  const std::size_t most_trials = most::traced_runs / chosen.size();
  bool some_left = false;
  for (Chosen& choice : chosen) {
    for (const Trials& group : choice.cell->groups) {
      const std::vector<Ending>& endings = group.endings;
      Traces& traces = choice.traces[&group];
      for (std::size_t i = 0; i < std::min(endings.size(), most_trials); ++i) {
        Trace& trace = by_run[endings[i].run];
        trace.diverged = endings[i].diverged();
        trace.is_forecast = endings[i].is_forecast();
        traces.push_back(&trace);
      }
      some_left |= endings.size() > most_trials;
    }
  }
  if (some_left) {
    omitted.push_back(fmt::format(
        "Error curves are drawn from the first {} trials; the tables use all.", most_trials));
  }

  ResultTable table(path);
  const int run = table.column("run");
  const SpendingColumns spending(table, costs, true, form.column);
  while (table.next()) {
    const auto wanted = by_run.find(table.integer(run));
    if (wanted == by_run.end()) continue;
    Trace& trace = wanted->second;
    if (trace.is_forecast && !spending.has_error(table)) continue;
    trace.add(spending.read(table, trace.is_forecast));
  }
  for (Chosen& choice : chosen) {
    for (auto& [group, traces] : choice.traces) std::erase_if(traces, std::mem_fn(&Trace::empty));
  }
  return by_run;
}

}  // namespace

Value read_curves(const std::filesystem::path& traces, const Runs& runs, const CurveForm& form,
                  Notes& omitted) {
  Value::List curves;
  if (runs.points.empty()) return curves;
  std::vector<Chosen> chosen = choose_cells(runs, form, omitted);
  const auto storage = read_traces(traces, runs.costs, form, chosen, omitted);

  bool some_unmarked = false;
  for (const Chosen& choice : chosen) {
    const auto is_untraced = [](const auto& entry) { return entry.second.empty(); };
    if (std::ranges::any_of(choice.traces, is_untraced)) continue;
    Value& curve = curves.emplace_back(
        Value::Object{{"point", choice.point}, {"method", choice.cell->method}});
    for (const std::size_t cost : runs.costs) {
      const Trials& group = choice.cell->fair_on(cost);
      if (group.lacks(cost)) continue;
      curve.set(cost_columns[cost].column, describe_curve(choice.traces.at(&group), cost, form))
          .set("endings", describe_endings(group, cost, some_unmarked));
    }
  }
  if (some_unmarked) {
    omitted.push_back(fmt::format(
        "On an error curve, at most {} of a method's runs that did not converge are marked.",
        most::endings));
  }
  return curves;
}

}  // namespace consensim::report
