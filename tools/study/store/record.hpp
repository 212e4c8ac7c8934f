// All that the result files need to know of one run, so that writing them reads no input file.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/sim/model/run.hpp>

namespace consensim {

// How much of the first trial of the first point is kept for the report.
namespace showcase {
inline constexpr std::int64_t nodes = 1'000;
inline constexpr std::int64_t edges = 20'000;
inline constexpr std::int64_t broadcasts = 20'000;
}  // namespace showcase

// The statuses of a run that has not ended, in the results of an unfinished study.
namespace forecast {
inline constexpr std::string_view reached = "reached";
inline constexpr std::string_view projected = "projected";
inline constexpr std::string_view at_limit = "at_limit";
inline constexpr std::string_view out_of_reach = "out_of_reach";
inline constexpr std::string_view under_way = "under_way";
}  // namespace forecast

struct TunedValue {
  std::string path;  // within the method's settings
  double value = 0;

  bool operator==(const TunedValue&) const = default;
};

// How a run's open parameters were chosen.
struct TuningOutcome {
  std::string objective;  // the name of a cost, or "error"; empty if all parameters were given
  bool finished = true;   // the search came to rest, or else better values may well exist

  bool operator==(const TuningOutcome&) const = default;
};

// What a run's time includes besides communication.
struct Charges {
  bool compute = false;  // the same for every method
  bool gradient_rows = false;
  bool solves = false;

  bool operator==(const Charges&) const = default;
};

// A graph that is small enough for the report.
struct KeptGraph {
  struct Place {
    double x = 0;
    double y = 0;

    bool operator==(const Place&) const = default;
  };
  struct Ends {
    NodeId from = 0;
    NodeId to = 0;

    bool operator==(const Ends&) const = default;
  };

  std::vector<std::optional<Place>> positions;  // by node
  std::vector<Ends> edges;
  bool directed = false;
  bool changes = false;

  bool operator==(const KeptGraph&) const = default;
};

// A member that is added here, or to a structure within, is kept in the journal with no more ado.
struct RunRecord {
  RunResult result;
  std::string type;
  std::string parameters;  // JSON, as used
  TuningOutcome tuning;
  std::vector<TunedValue> tuned;
  bool has_target = true;
  std::optional<double> error_bound;
  Notes notes;
  Charges charges;
  std::string forecast;  // one of the statuses above, or empty once the run has ended

  // 0 when the instance could not be made.
  std::int64_t nodes = 0;
  std::int64_t edges = 0;
  std::int64_t dimension = 0;

  // Only as far as a file needs them.
  std::vector<std::string> names;  // empty when nodes have only numbers
  std::vector<NodeId> degrees;
  std::vector<std::string> split_values;
  std::optional<KeptGraph> graph;  // the showcase's

  std::string node_name(std::size_t node) const {
    return names.empty() ? std::to_string(node) : names[node];
  }
  std::span<const Transmission> first_transmissions(std::int64_t most) const {
    return std::span(result.transmissions).first(std::min(std::ssize(result.transmissions), most));
  }
  std::string_view status() const { return forecast.empty() ? name_of(result.status) : forecast; }
  bool failed() const { return result.status == Status::failed; }
  // Neither failed nor a forecast.
  bool is_complete() const { return !failed() && forecast.empty(); }
  // A forecast holds 0 of each cost that it cannot tell.
  bool tells(const CostColumn& cost) const {
    return is_complete() || (!failed() && cost.of(result.last) > 0);
  }
  bool operator==(const RunRecord&) const = default;
};

// The bytes mean something only to the same build.
std::string encode(const RunRecord& record);
RunRecord decode(std::string_view bytes);

}  // namespace consensim
