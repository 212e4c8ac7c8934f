// All that the result files need to know of one run, so that writing them reads no input file.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/sim/run.hpp>

namespace consensim {

// How much of the first trial of the first point is kept for the report.
namespace showcase {
inline constexpr std::int64_t nodes = 1'000;
inline constexpr std::int64_t edges = 20'000;
inline constexpr std::int64_t broadcasts = 20'000;
}  // namespace showcase

struct TunedValue {
  std::string path;  // within the method's settings
  double value = 0;

  bool operator==(const TunedValue&) const = default;
};

struct RunRecord {
  RunResult result;
  std::string type;
  std::string parameters;  // JSON, as used
  std::vector<TunedValue> tuned;
  std::optional<double> error_bound;
  Notes notes;

  // 0 when the instance could not be made.
  std::int64_t nodes = 0;
  std::int64_t edges = 0;
  std::int64_t dimension = 0;

  // Only as far as a file needs them.
  std::vector<std::string> names;  // empty when nodes have only numbers
  std::vector<NodeId> degrees;
  std::string drawing;  // the showcase's graph, as JSON

  std::string node_name(std::size_t node) const {
    return names.empty() ? std::to_string(node) : names[node];
  }
  bool failed() const { return result.status == Status::failed; }
  bool operator==(const RunRecord&) const = default;
};

// The bytes mean something only to the same build.
std::string encode(const RunRecord& record);
RunRecord decode(std::string_view bytes);

}  // namespace consensim
