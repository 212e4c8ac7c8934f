// The open parameters of a method, as the coordinates of a search.
#pragma once

#include <string>
#include <vector>

#include <consensim/sim/simulate.hpp>

namespace consensim {

// A coordinate is the logarithm of a parameter, or of its odds if it lies between 0 and 1.
class TuningSpace {
 public:
  using Point = std::vector<double>;

  struct Axis {
    std::vector<std::string> keys;  // its path in the settings
    const Parameter* parameter;
    const Type* type;      // of its number
    const Parameter* top;  // the method's parameter that it is, or is a part of
    double start = 0;

    std::string name() const;
    bool is_local_work() const { return parameter->tuning->local_work; }
    // It belongs to a threshold, which would only hold short runs back.
    bool fades() const { return top->tuning && top->tuning->fast_forward != nullptr; }
    // The logarithm of the declared span.
    double reach() const;
    bool odds() const { return type->low >= 0 && type->high <= 1; }
    // To within a factor of 10^12 of the start.
    double clamp(double coordinate) const;
    bool is_at_edge(double coordinate) const;
    // Rounded so that a person can retype it, and within the parameter's range.
    double value_at(double coordinate) const;
  };

  // The method must outlive the space. The scales matter only to where a search starts.
  TuningSpace(const Method& method, const Settings& settings, const Scales& scales = {});

  std::size_t size() const { return axes_.size(); }
  const std::vector<Axis>& axes() const { return axes_; }

  // Where the declarations say to start.
  Point start() const { return start_for(scales_); }
  // `point` with its thresholds started anew, for a run of this many iterations.
  Point fading_in(double iterations, Point point) const;
  Point within_range(Point point) const;

  // The settings with a number in place of each "tune".
  Value settings_at(const Point& point) const;
  // With a threshold that starts this much further on. Unchanged if the open parameters cannot do
  // that.
  Value fast_forward(const Value& settings, std::int64_t iterations) const;
  // The settings with its default in place of each "tune" that only trades local work for messages.
  Value without_local_work() const;

 private:
  void find_axes(const Value& value, const std::vector<Parameter>& parameters,
                 const std::vector<std::string>& keys, const Parameter* top);
  Point start_for(const Scales& scales) const;

  Value settings_;
  Scales scales_;
  std::vector<Axis> axes_;
};

}  // namespace consensim
