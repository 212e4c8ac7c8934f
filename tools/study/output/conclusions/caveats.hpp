// What a reader must know before believing a comparison. The terminal and the report both show it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/study/output/conclusions/verdict.hpp>
#include <consensim/study/scenario/scenario.hpp>

namespace consensim {

// Says that the problem stands in for a larger model. Empty without `network.model_size`.
std::string model_size_text(const Scenario& scenario);

struct PointSetting {
  std::string swept;  // "network.loss = 0.1", or empty in a study of one point
  std::string metric;
};

struct Caveat {
  enum class Kind {
    stated,         // the subject is the whole sentence
    one_objective,  // it is the cost that was tuned for
    unsettled,      // in this and the next two, it is a method
    mean_only,
    absent  // from some sweep points
  };
  // Under `mean_only`, the medians of the first point at which the nodes fall short.
  struct Figures {
    PointSetting at;
    bool shows_accuracy = false;
    double of_mean = 0;
    double at_nodes = 0;
  };

  Kind kind = Kind::stated;
  std::string subject;
  Figures figures;
  std::int64_t points = 0;  // at which it holds
  std::int64_t all_points = 0;

  // As caveats.json has it.
  std::string sentence() const;
};

// As they are shown: those that differ only in a method become one. `at_budget` is the answer's.
Notes said_once(const std::vector<Caveat>& caveats, bool at_budget);

// The lines on the runs' notes, less those that a caveat or the answer has said already.
Notes further_notes(Notes notes, bool at_budget);

class CaveatFinder {
 public:
  CaveatFinder(std::vector<std::string> labels,
               std::function<PointSetting(std::int64_t)> setting_at)
      : labels_(std::move(labels)), setting_at_(std::move(setting_at)) {}

  // Points come in order.
  void add_point(Methods methods);

  std::vector<Caveat> on_comparison() const;
  // Of the methods that cannot run at some points.
  std::vector<Caveat> absences() const;
  // The caveats behind the sentences of caveats.json. One that the points do not account for, as
  // from another release, stays as it was stated.
  std::vector<Caveat> behind(const Notes& sentences) const;

 private:
  Caveat& count(Caveat::Kind kind, const std::string& subject);

  std::vector<std::string> labels_;
  std::function<PointSetting(std::int64_t)> setting_at_;
  std::int64_t points_ = 0;
  std::vector<std::int64_t> points_run_ = std::vector<std::int64_t>(labels_.size());  // by method
  std::map<std::pair<Caveat::Kind, std::string>, Caveat> found_;
};

}  // namespace consensim
