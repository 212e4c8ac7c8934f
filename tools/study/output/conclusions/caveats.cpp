#include <algorithm>
#include <set>
#include <span>

#include <fmt/format.h>

#include <consensim/core/settings/names.hpp>
#include <consensim/study/output/amounts.hpp>
#include <consensim/study/output/conclusions/caveats.hpp>
#include <consensim/study/store/known_notes.hpp>

namespace consensim {
namespace {

double spent_on(const MethodTrials& method, std::string_view cost) {
  return method.fair_on(cost_index(cost)).spent(cost_index(cost)).value_or(0);
}

// By iteration, and with room for work that is done only once, such as a factorisation.
bool work_differs(const std::vector<const MethodTrials*>& methods) {
  constexpr double alike = 1.25;
  return std::ranges::any_of(cost_columns, [&](const CostColumn& cost) {
    if (!cost.is_work()) return false;
    const auto each_iteration = [&](const MethodTrials* method) {
      return spent_on(*method, cost.name) / spent_on(*method, "iterations");
    };
    const auto [least, most] = std::ranges::minmax(methods, {}, each_iteration);
    return each_iteration(most) > alike * each_iteration(least);
  });
}

// Empty if the times compare fairly.
std::string unpriced_work(Methods methods) {
  std::vector<const MethodTrials*> ran;
  for (const MethodTrials& method : methods) {
    if (spent_on(method, "iterations") > 0) ran.push_back(&method);
  }
  if (ran.empty() || !work_differs(ran)) return "";
  const Charges& charges = ran.front()->lead().charges;
  if (!charges.gradient_rows && !charges.solves) {
    return fmt::format("Time {} work differs. Price it: network.work.speed=5GFLOPS",
                       charges.compute ? "charges all methods equal compute, but their"
                                       : "is communication only, but the methods'");
  }
  const auto anyone_does = [&](std::string_view work) {
    return std::ranges::any_of(
        ran, [&](const MethodTrials* method) { return spent_on(*method, work) > 0; });
  };
  if (!charges.solves && anyone_does("solves")) {
    return "Time includes gradients but not solves. Price them: network.work.solve=5ms";
  }
  if (!charges.gradient_rows && anyone_does("gradient_rows")) {
    return "Time includes solves but not gradients. Price them: network.work.row=2us";
  }
  return "";
}

// Runs that are compared at a budget or by their error are not compared by their time.
bool compares_times(Methods methods) {
  const auto converged = [](const MethodTrials& method) { return method.lead().converged() > 0; };
  const auto timed = [](const MethodTrials& method) {
    return std::ranges::count(method.lead().statuses, "budget_limit", &StatusCount::status) == 0;
  };
  return std::ranges::any_of(methods, converged) || std::ranges::all_of(methods, timed);
}

// Empty unless the other costs are compared on runs that were tuned for this one.
std::string single_objective(Methods methods) {
  for (const MethodTrials& method : methods) {
    std::string objective = method.tuned_for();
    if (!objective.empty() && objective != "each" && objective != "error") return objective;
  }
  return "";
}

Caveat::Figures figures_of(const Trials& trials, PointSetting at) {
  std::vector<double> of_mean, at_nodes;
  ErrorStyle style;
  for (const Ending& ending : trials.endings) {
    if (!ending.scoring.error_at_nodes) continue;
    style.add(ending);
    of_mean.push_back(ending.error);
    at_nodes.push_back(*ending.scoring.error_at_nodes);
  }
  const bool shows_accuracy = style.is_accuracy(at.metric);
  return {std::move(at), shows_accuracy, median(of_mean), median(at_nodes)};
}

// " Its accuracy is 91.0% for the mean and 45.2% at the nodes.", for each.
std::string figures_text(std::span<const Caveat> alike) {
  std::string text, last_place;
  bool of_test_error = false;
  for (const Caveat& caveat : alike) {
    const Caveat::Figures& own = caveat.figures;
    const auto figure = [&](double error) {
      return own.shows_accuracy ? accuracy_text(error) : fmt::format("{:.3g}", error);
    };
    const bool is_new = std::exchange(last_place, own.at.swept) != own.at.swept;
    const std::string where = is_new ? fmt::format("At {}, ", own.at.swept) : "";
    const std::string its = where.empty() ? "Its" : "its";
    text += fmt::format(" {}{} {} is {} for the mean and {} at the nodes.", where,
                        alike.size() > 1 ? caveat.subject + "'s" : its,
                        own.shows_accuracy ? "accuracy" : own.at.metric, figure(own.of_mean),
                        figure(own.at_nodes));
    of_test_error |= own.at.metric == "test_error";
  }
  return text + (of_test_error ? " Judge those: stop.metric=node_test_error" : "");
}

// The wording of every caveat, for one method or for several.
std::string caveat_text(std::span<const Caveat> alike) {
  const Caveat& first = alike.front();
  std::vector<std::string> subjects;
  subjects.reserve(alike.size());
  for (const Caveat& caveat : alike) subjects.push_back(caveat.subject);
  std::string subject = list_of(subjects, "and");
  const bool one = alike.size() == 1;
  switch (first.kind) {
    case Caveat::Kind::stated:
      break;
    case Caveat::Kind::one_objective:
      return fmt::format(
          "Tuned for {} only, so other costs may have other winners. Tune for all: "
          "tune.objective=each",
          subject);
    case Caveat::Kind::unsettled:
      return fmt::format("The search for {} did not always settle, so {} may be better than shown.",
                         subject, one ? "it" : "they");
    case Caveat::Kind::mean_only:
      return fmt::format(
          "{} {} the target only with the mean of {} models, which no node holds, so {}.{}",
          subject, one ? "meets" : "meet", one ? "its" : "their",
          one ? "it is not named a winner" : "they are not named winners", figures_text(alike));
    case Caveat::Kind::absent:
      return fmt::format("{} {} left out of {} of the {} sweep points, where {} cannot run.",
                         subject, one ? "is" : "are", first.points, first.all_points,
                         one ? "it" : "they");
  }
  return subject;
}

std::string text_with_points(std::span<const Caveat> alike) {
  const Caveat& first = alike.front();
  if (first.points == first.all_points || first.kind == Caveat::Kind::absent) {
    return caveat_text(alike);
  }
  return fmt::format("At {} of {} sweep points: {}", first.points, first.all_points,
                     caveat_text(alike));
}

bool can_join(const Caveat& a, const Caveat& b) {
  if (a.kind != b.kind) return false;
  // "Not always" holds however many points each has.
  if (a.kind == Caveat::Kind::unsettled) return true;
  return (a.kind == Caveat::Kind::mean_only || a.kind == Caveat::Kind::absent) &&
         a.points == b.points;
}

}  // namespace

std::string model_size_text(const Scenario& scenario) {
  std::set<std::int64_t> sizes;  // 0 for none
  for (std::int64_t point = 0; point < scenario.points() && sizes.size() < 2; ++point) {
    if (scenario.first_alike("network", point) != point) continue;
    const Value size = scenario.section("network", point).settings["model_size"];
    sizes.insert(size.is_null() ? 0 : static_cast<std::int64_t>(size.number()));
  }
  if (*sizes.rbegin() == 0) return "";
  return fmt::format("The problem stands in for {}, in traffic only.",
                     sizes.size() > 1
                         ? "models of the swept sizes"
                         : "a model of " + with_commas(*sizes.begin()) + " parameters");
}

std::string Caveat::sentence() const { return text_with_points({this, 1}); }

Notes said_once(const std::vector<Caveat>& caveats, bool at_budget) {
  std::vector<std::vector<Caveat>> groups;
  for (const Caveat& caveat : caveats) {
    // Where the target is out of reach, the tuner has turned to the final error.
    if (at_budget && caveat.kind == Caveat::Kind::one_objective) continue;
    const auto known = std::ranges::find_if(
        groups, [&](const std::vector<Caveat>& group) { return can_join(group.front(), caveat); });
    (known != groups.end() ? *known : groups.emplace_back()).push_back(caveat);
  }
  Notes lines;
  lines.reserve(groups.size());
  for (const std::vector<Caveat>& group : groups) {
    lines.push_back(group.front().kind == Caveat::Kind::unsettled
                        ? caveat_text(group) + " Raise tune.effort."
                        : text_with_points(group));
  }
  return lines;
}

Notes further_notes(Notes notes, bool at_budget) {
  std::erase_if(notes, [&](const std::string& note) {
    return note.ends_with(known_notes::unsettled) ||
           (at_budget && note.ends_with(known_notes::target_beyond_budget));
  });
  return notes;
}

Caveat& CaveatFinder::count(Caveat::Kind kind, const std::string& subject) {
  Caveat& caveat = found_.try_emplace({kind, subject}, Caveat{kind, subject}).first->second;
  ++caveat.points;
  return caveat;
}

void CaveatFinder::add_point(Methods methods) {
  const std::int64_t point = points_++;
  if (const std::string objective = single_objective(methods); !objective.empty()) {
    count(Caveat::Kind::one_objective, objective);
  }
  if (const std::string text = unpriced_work(methods); !text.empty() && compares_times(methods)) {
    count(Caveat::Kind::stated, text);
  }
  for (const MethodTrials& method : methods) {
    ++points_run_[method.method];
    const std::string& label = labels_[method.method];
    const auto lacking = std::ranges::find_if(method.groups, &Trials::nodes_fall_short);
    if (lacking != method.groups.end()) {
      Caveat& caveat = count(Caveat::Kind::mean_only, label);
      if (caveat.points == 1) caveat.figures = figures_of(*lacking, setting_at_(point));
    }
    if (!std::ranges::all_of(method.groups, &TuningOutcome::finished, &Trials::tuning)) {
      count(Caveat::Kind::unsettled, label);
    }
  }
}

std::vector<Caveat> CaveatFinder::on_comparison() const {
  std::vector<Caveat> caveats;
  caveats.reserve(found_.size());
  for (const auto& entry : found_) caveats.emplace_back(entry.second).all_points = points_;
  std::ranges::sort(caveats, {}, [](const Caveat& caveat) { return caveat_text({&caveat, 1}); });
  return caveats;
}

std::vector<Caveat> CaveatFinder::absences() const {
  std::vector<Caveat> caveats;
  for (std::size_t method = 0; method < labels_.size(); ++method) {
    const std::int64_t missed = points_ - points_run_[method];
    if (missed > 0) caveats.push_back({Caveat::Kind::absent, labels_[method], {}, missed, points_});
  }
  return caveats;
}

std::vector<Caveat> CaveatFinder::behind(const Notes& sentences) const {
  std::map<std::string, Caveat> known;
  for (const std::vector<Caveat>& some : {on_comparison(), absences()}) {
    for (const Caveat& caveat : some) known.emplace(caveat.sentence(), caveat);
  }
  std::vector<Caveat> caveats;
  caveats.reserve(sentences.size());
  for (const std::string& sentence : sentences) {
    const auto own = known.find(sentence);
    caveats.push_back(own != known.end() ? own->second : Caveat{.subject = sentence});
  }
  return caveats;
}

}  // namespace consensim
