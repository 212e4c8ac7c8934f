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
    const Type* type;  // of its number
    // It belongs to a threshold, which would only hold short runs back. So it is not searched for
    // until the length of a run is known, and until then it is started to fade in time.
    bool fades = false;

    std::string name() const;
    bool is_local_work() const { return parameter->tuning->local_work; }
    // The logarithm of the declared span.
    double reach() const;
    bool odds() const { return type->low >= 0 && type->high <= 1; }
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
  bool has_threshold() const;
  // Whether several parameters besides a threshold's are open, which may hold each other back.
  bool has_ridge() const;
  // A censored method's cost has two long, narrow valleys, along which its parameters must move
  // together. One leads to a slower run, with a smaller step and a threshold that fades later.
  Point slower() const;
  // The other leads to a threshold that starts higher and fades faster, to end where it did.
  Point steeper() const;
  // A linearised method gets quicker as its weights shrink together, and its threshold must keep
  // up.
  Point quicker() const;

  // The settings with a number in place of each "tune".
  Value settings_at(const Point& point) const;
  // The settings with its default in place of each "tune" that only trades local work for messages.
  Value without_local_work() const;

 private:
  void find_axes(const Value& value, const std::vector<Parameter>& parameters,
                 const std::vector<std::string>& keys);

  Point start_for(const Scales& scales) const;
  // By so much on a threshold's size, on its ratio, and on each other parameter.
  Point move_by(double size, double ratio, double others) const;

  Value settings_;
  Scales scales_;
  std::vector<Axis> axes_;
};

}  // namespace consensim
