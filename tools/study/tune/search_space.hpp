// The open parameters of a method, as the coordinates of a search.
#pragma once

#include <string>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/sim/simulate.hpp>

namespace consensim {

// What the instance suggests about the size of good parameters. It looks at the optimum only if the
// metric needs that anyway.
Scales scales_of(const Topology& topology, const Problem& problem,
                 Metric metric = Metric::relative_squared);

// A coordinate is the logarithm of a parameter, or of its odds if it lies between 0 and 1, measured
// from the declared starting point.
class TuningSpace {
 public:
  using Point = std::vector<double>;

  // The method must outlive the space.
  TuningSpace(const Method& method, const Settings& settings);

  std::size_t size() const { return axes_.size(); }
  void centre_on(const Scales& scales);
  // Coordinates run from -reach to reach.
  double reach(std::size_t axis) const;

  // The settings with a number in place of each "tune", rounded so that a person can retype it.
  Value settings_at(const Point& point) const;
  // A sentence for each parameter at the end of its range.
  Notes edges_at(const Value& settings) const;

 private:
  struct Axis {
    std::vector<std::string> keys;  // its path in the settings
    const Tuning* tuning;
    const Type* type;  // of its number
    double centre = 1;

    bool odds() const { return type->low >= 0 && type->high <= 1; }
    double value_at(double coordinate) const;
  };

  void find_axes(const Value& value, const std::vector<Parameter>& parameters,
                 const std::vector<std::string>& keys);

  Value settings_;
  std::vector<Axis> axes_;
};

}  // namespace consensim
