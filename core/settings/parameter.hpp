// A parameter is declared once. Validation, `consensim list`, the JSON Schema, the reference tables
// and the tuner all read the declaration.
//
//   parameter("rewire", types::probability(), "Chance that a link is moved.").or_else(0.1)
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <consensim/core/settings/value.hpp>

namespace consensim {

struct Parameter;
struct Declaration;
class Settings;

// The values that a parameter accepts. Build one with the functions in `types`.
struct Type {
  enum class Kind {
    flag,
    integer,
    real,
    text,
    path,      // of a file, relative to the scenario
    choice,    // one of `choices`
    duration,  // text with a unit, or 0
    rate,      // text with a unit
    list,      // of `parts[0]`; its length is within the bounds
    tuple,     // `parts` in order; those from position `low` on may be left out
    object,    // with `fields`
    variant,   // {"type": name, ...} or the bare name, for one of `variants`
    either,    // the first of `parts` that has the value's shape
    anything,
    // New kinds go last, since plug-ins have these numbers.
    speed,          // of a processor: text with a unit
    fine_duration,  // a duration that keeps fractions of a nanosecond
    energy,         // text with a unit, or 0
    power           // the same
  };

  Kind kind = Kind::anything;
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool excludes_low = false;
  bool excludes_high = false;
  std::vector<std::string> choices;
  std::vector<Type> parts;
  std::vector<Parameter> fields;
  std::vector<Declaration> variants;
  // Set on a type that many parameters share, so that listings explain it once, under this name.
  std::string name;
  // Set on a method's schedule: the last iteration after which its value jumps, or 0. Nodes that
  // rest before then may yet go on.
  double (*last_jump)(const Value& schedule) = nullptr;
};

// What a problem and a graph suggest about the size of a good parameter.
struct Scales {
  double nodes = 0;
  double degree = 0;         // mean
  double connectivity = 0;   // second smallest eigenvalue of the Laplacian
  double laplacian_max = 0;  // its largest eigenvalue
  double curvature = 0;      // typical curvature of one node's cost
  double smoothness = 0;     // largest curvature of any node's cost
  double convexity = 0;      // smallest curvature of any node's cost; may be 0
  double distance = 0;       // from the start, 0, to the optimum
  double iterations = 0;     // about how many a run takes, as far as the search knows
};

// Where the tuner looks first: from start / span to start * span. For a value between 0 and 1, the
// odds value / (1 - value) vary by that factor. It follows an optimum that lies further out.
struct Tuning {
  std::function<double(const Scales&)> start;
  double span = 1000;
  // What "tune" stands for when it is more than one number, such as a whole schedule.
  Value expands_to;
  // It trades a node's own work for messages, so tuning means something only where work has a cost.
  bool local_work = false;
  // Set for a schedule that holds messages back until it fades, and so is searched only once the
  // length of a run is known. Gives the schedule that starts where this one is after `iterations`.
  Value (*fast_forward)(const Value& schedule, double iterations) = nullptr;
};

struct Parameter {
  std::string name;
  Type type;
  std::string help;
  bool required = true;
  Value fallback;  // null when there is no default
  std::optional<Tuning> tuning;

  Parameter or_else(Value default_value) &&;
  // May be left out, with no default.
  Parameter optional() &&;
  // Accepts "tune", which is also what leaving it out means unless it has a default.
  Parameter tuned(Tuning search) &&;
};

// Required, until `or_else`, `optional` or `tuned` says otherwise.
Parameter parameter(std::string name, Type type, std::string help);

// Something that a scenario names by "type": a method, a graph, a law.
struct Declaration {
  std::string name;
  std::string help;
  std::vector<Parameter> parameters;
  // Optional: refuses keys that are each in range but do not go together.
  void (*check)(const Settings&) = nullptr;
};

namespace types {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();
// Beyond this a JSON number no longer holds every integer.
inline constexpr double largest_integer = 9007199254740991;

Type flag();
Type integer(double low, double high = largest_integer);
Type real(double low = -unbounded, double high = unbounded);
Type positive();
Type non_negative();
Type probability();  // from 0 to 1
Type fraction();     // strictly between 0 and 1
Type text();
Type path();
Type choice(std::vector<std::string> names);
Type duration();
Type positive_duration();
Type fine_duration();
Type rate();
Type speed();
Type energy();
Type positive_energy();
Type power();
Type list(Type item, double shortest = 1, double longest = unbounded);
Type tuple(std::vector<Type> parts, int required);
Type object(std::vector<Parameter> fields);
Type variant(std::vector<Declaration> variants);
Type either(std::vector<Type> alternatives);
Type anything();
Type named(std::string name, Type type);

}  // namespace types
}  // namespace consensim
