#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <consensim/core/numbers/math.hpp>
#include <consensim/core/numbers/rows.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/study/tune/search_space.hpp>
#include <consensim/topologies/analysis.hpp>

namespace consensim {
namespace {

// Four significant digits, and for a value just below 1, three of what it lacks.
double easy_to_type(double value) {
  int digits = 4;
  for (double gap = 0.1; value < 1 && 1 - value < gap && digits < 15; gap /= 10) ++digits;
  return to_digits(value, digits);
}

// The typical size of the nodes' own minimisers, lightly pulled towards 0.
double local_distance(const Problem& problem, const std::vector<NodeId>& sample, double curvature) {
  const std::unique_ptr<Costs> costs = problem.costs();
  Rows vectors(2, problem.dimension());
  double total = 0;
  for (const NodeId node : sample) {
    costs->solve(node, vectors.data(0), curvature > 0 ? curvature : 1e-9, vectors.data(1));
    total += squared_norm(vectors[1]);
  }
  return std::sqrt(total / static_cast<double>(sample.size()));
}

}  // namespace

Scales scales_of(const Topology& topology, const Problem& problem, Metric metric) {
  // A starting point needs no more than a sample of the nodes.
  std::vector<NodeId> sample;
  for (NodeId node = 0; node < topology.nodes(); node += 1 + topology.nodes() / 256) {
    sample.push_back(node);
  }

  const Spectrum spectrum = rough_spectrum(topology);
  Scales scales{.nodes = static_cast<double>(topology.nodes()),
                .degree = static_cast<double>(topology.links()) / topology.nodes(),
                .connectivity = spectrum.connectivity,
                .laplacian_max = spectrum.largest,
                .convexity = types::unbounded,
                .iterations = 228};
  for (const NodeId node : sample) {
    const Curvature curvature = problem.curvature(node);
    // Most directions are much flatter than the steepest.
    scales.curvature +=
        (curvature.most + 2 * curvature.least) / 3 / static_cast<double>(sample.size());
    scales.smoothness = std::max(scales.smoothness, curvature.most);
    scales.convexity = std::min(scales.convexity, curvature.least);
  }
  if (problem.solvable()) scales.distance = local_distance(problem, sample, scales.curvature);
  if (info_of(metric).needs_optimum)
    scales.distance = std::max(scales.distance, norm(problem.optimum()));
  if (!(scales.distance > 0)) scales.distance = 1;
  // Seen from afar, a distance |x - point| curves by one over that distance.
  if (scales.smoothness == 0) scales.curvature = scales.smoothness = 1 / scales.distance;
  return scales;
}

TuningSpace::TuningSpace(const Method& method, const Settings& settings)
    : settings_(settings.value()) {
  find_axes(settings_, method.declaration.parameters, {});
}

void TuningSpace::find_axes(const Value& value, const std::vector<Parameter>& parameters,
                            const std::vector<std::string>& keys) {
  for (const Parameter& parameter : parameters) {
    const Value& member = value[parameter.name];
    std::vector<std::string> path = keys;
    path.push_back(parameter.name);
    if (parameter.tuning && member == "tune") {
      const Type* number = alternative_for(1, parameter.type);
      if (number == nullptr) {
        throw std::logic_error(parameter.name + " is tuned but is not a number");
      }
      axes_.push_back({path, &*parameter.tuning, number});
    } else if (member.is_object()) {
      const Type& type = *alternative_for(member, parameter.type);
      const bool variant = type.kind == Type::Kind::variant;
      find_axes(member,
                variant ? find_variant(type, member["type"].text())->parameters : type.fields,
                path);
    }
  }
}

void TuningSpace::centre_on(const Scales& scales) {
  for (Axis& axis : axes_) {
    const double fallback = axis.odds() ? 0.5 : 1;
    double start = axis.tuning->start != nullptr ? axis.tuning->start(scales) : fallback;
    if (!(start > 0 && start < (axis.odds() ? 1 : types::unbounded))) start = fallback;
    axis.centre = axis.odds() ? start / (1 - start) : start;
  }
}

double TuningSpace::reach(std::size_t axis) const { return math::log(axes_[axis].tuning->span); }

double TuningSpace::Axis::value_at(double coordinate) const {
  const double scaled = centre * math::exp(coordinate);
  const double value = odds() ? scaled / (1 + scaled) : scaled;
  const double low = type->excludes_low ? std::nextafter(type->low, type->high) : type->low;
  const double high = type->excludes_high ? std::nextafter(type->high, type->low) : type->high;
  return std::clamp(type->kind == Type::Kind::integer ? std::round(value) : easy_to_type(value),
                    low, high);
}

Value TuningSpace::settings_at(const Point& point) const {
  Value settings = settings_;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    Value* member = &settings;
    for (const std::string& key : axes_[i].keys) member = member->find(key);
    *member = axes_[i].value_at(point[i]);
  }
  return settings;
}

Notes TuningSpace::edges_at(const Value& settings) const {
  Notes notes;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const Value* member = &settings;
    for (const std::string& key : axes_[i].keys) member = &(*member)[key];
    const bool low = member->number() <= axes_[i].value_at(-0.98 * reach(i));
    if (!low && member->number() < axes_[i].value_at(0.98 * reach(i))) continue;
    notes.push_back(fmt::format("the best {} lies at the {} edge of the range searched",
                                fmt::join(axes_[i].keys, "."), low ? "lower" : "upper"));
  }
  return notes;
}

}  // namespace consensim
