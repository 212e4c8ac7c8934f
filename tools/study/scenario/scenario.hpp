// A scenario file: the runs that it asks for, and the settings of each.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/sim/model/run.hpp>
#include <consensim/study/scenario/catalogue.hpp>
#include <consensim/study/scenario/sweep.hpp>

namespace consensim {

inline constexpr int scenario_version = 1;

Type scenario_type(const Catalogue& catalogue);

// Runs are numbered by sweep point, then algorithm, then objective of tuning, then trial.
struct RunIndex {
  std::int64_t point = 0;
  std::int64_t algorithm = 0;
  std::int64_t trial = 0;
  std::int64_t objective = 0;  // a place in `costs()` when each is tuned for, and otherwise 0

  // Whether the report shows this run in detail.
  bool showcase() const { return point == 0 && trial == 0; }
};

using CostPlaces = std::vector<std::size_t>;  // in cost_columns, rising

// The resolved value of one top-level key, and the files that it names.
struct Section {
  Value settings;
  std::vector<std::string> files;
};

// Reads no file but its own. Sections are resolved when asked for, so that a sweep of many points
// takes little memory.
class Scenario {
 public:
  // Each of `overrides` is PATH=VALUE.
  Scenario(const std::string& file, const Catalogue& catalogue,
           const std::vector<std::string>& overrides = {});
  // The same for a file that has been read. With an empty `file`, paths start at the working
  // folder.
  Scenario(std::string file, Value tree, const Catalogue& catalogue,
           const std::vector<std::string>& overrides = {});

  const std::string& name() const { return name_; }
  const std::vector<Axis>& axes() const { return axes_; }
  const std::vector<std::string>& labels() const { return labels_; }
  const Recording& recording() const { return recording_; }
  std::int64_t points() const { return points_; }
  std::int64_t algorithms() const { return std::ssize(labels_); }
  std::int64_t trials() const { return trials_; }
  std::int64_t runs() const { return points_ * algorithms() * objectives_ * trials_; }
  // Those that the network has at some sweep point.
  const CostPlaces& costs() const { return costs_; }
  // How many runs an algorithm has in a trial: one, or one for each cost that it is tuned for.
  std::int64_t objectives() const { return objectives_; }
  // The one that stands for all where there is room for only one.
  std::int64_t lead_objective() const { return objectives_ > 1 ? cost_index("messages") : 0; }

  RunIndex index_of(std::int64_t run) const {
    const std::int64_t series = run / trials_ / objectives_;
    return {series / algorithms(), series % algorithms(), run % trials_,
            run / trials_ % objectives_};
  }
  std::int64_t run_at(RunIndex index) const {
    const std::int64_t series = index.point * algorithms() + index.algorithm;
    return (series * objectives_ + index.objective) * trials_ + index.trial;
  }

  // A top-level key as it was written, or its default. Without the sweep's values.
  const Value& written(std::string_view key) const;
  bool has(std::string_view key) const { return tree_.find(key) != nullptr; }
  Section section(std::string_view key, std::int64_t point = 0) const;
  // The first point at which the sweep gives this key the same values as at `point`.
  std::int64_t first_alike(std::string_view key, std::int64_t point) const;

  // "path = value, ..." for the axes within `key`, or for all.
  std::string describe(std::int64_t point, std::string_view key = "") const;
  // Calls `action`. An InputError from it gains the file's name, and that description if asked.
  void explain_errors(const std::function<void()>& action) const;
  void explain_errors(std::int64_t point, std::string_view key,
                      const std::function<void()>& action) const;

  // A scenario that gives the same results from any folder, with the defaults filled in.
  std::string resolved_text() const;

 private:
  void apply_override(const std::string& assignment);
  void check_keys() const;
  void label_algorithms();
  void read_sweep();
  void find_costs();
  void count_objectives();
  void check_size(double points) const;
  const Parameter& field(std::string_view key) const;

  std::string file_;
  std::string folder_;
  Type type_;
  Value tree_;

  std::string name_;
  std::vector<std::string> labels_;
  std::int64_t trials_ = 1;
  std::int64_t objectives_ = 1;
  CostPlaces costs_;
  Recording recording_;
  std::vector<Axis> axes_;
  std::vector<std::size_t> outer_first_;  // the order in which axes are applied
  std::int64_t points_ = 1;
};

}  // namespace consensim
