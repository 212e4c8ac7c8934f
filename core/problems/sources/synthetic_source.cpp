#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/problems/sources/source.hpp>

namespace consensim::problems {
namespace {

constexpr double default_noise = 0.1;
constexpr int default_classes = 3;
constexpr int most_rows = std::numeric_limits<int>::max() - chunk_rows;

// Each node has its own stream, so that more nodes or rows leave the earlier ones as they were.
struct Synthetic {
  DataShape shape;
  NodeId nodes;
  int drawn;  // coordinates, which leaves out the intercept
  int samples = 1;
  int classes = 0;
  bool intercept = false;
  bool labels = false;  // whether only the targets' signs are kept
  Distribution entries{0};
  Distribution numbers{0};      // targets or curvatures; for planted targets, the noise at scale 1
  std::optional<double> noise;  // set for planted targets
  std::function<double(double)> plant;

  int dimension() const { return drawn + (intercept ? 1 : 0); }

  Data operator()(Stream stream) const {
    NodeRows rows(Groups(nodes, [&](std::size_t) { return samples; }), dimension());
    const Stream of_entries = stream.child(vector_key(shape));
    for (NodeId node = 0; node < nodes; ++node) {
      const Stream own = of_entries.child(node);
      for (int i = 0; i < samples; ++i) {
        double* row = rows.data(node, i);
        entries.sample(own.skip(std::size_t{1} * i * drawn), {row, row + drawn});
        if (intercept) row[drawn] = 1;
      }
    }
    Data data{Features(std::move(rows)), {}, shape, classes};
    if (shape == DataShape::classes) {
      draw_classes(stream, data);
    } else if (shape != DataShape::point) {
      draw_numbers(stream, data);
    }
    return data;
  }

  // The class with the highest score wins. Unless they are planted, scores are noise alone.
  void draw_classes(Stream stream, Data& data) const {
    Rows truth(noise ? classes : 0, dimension());
    for (std::size_t k = 0; k < truth.count(); ++k) {
      numbers.sample(stream.child("truth").child(k), {truth.data(k), truth.data(k) + dimension()});
    }
    std::vector<double> scores(classes);
    for (NodeId node = 0; node < nodes; ++node) {
      const Stream own = stream.child("targets").child(node);
      for (int i = 0; i < samples; ++i) {
        numbers.sample(own.skip(std::size_t{1} * i * classes), scores);
        const ConstVector row(data.rows.dense()[node].row(i), dimension());
        for (std::size_t k = 0; k < truth.count(); ++k)
          scores[k] = dot(row, truth[k]) + *noise * scores[k];
        data.numbers.push_back(
            static_cast<double>(std::ranges::max_element(scores) - scores.begin()));
      }
    }
  }

  void draw_numbers(Stream stream, Data& data) const {
    data.numbers.resize(data.rows.groups().rows());
    const Stream of_numbers = stream.child(has_rows(shape) ? "targets" : "curvature");
    for (NodeId node = 0; node < nodes; ++node) {
      numbers.sample(of_numbers.child(node),
                     std::span(data.numbers).subspan(data.rows.groups().first(node), samples));
    }
    if (noise) {
      Rows truth(1, dimension());
      numbers.sample(stream.child("truth"), {truth.data(), truth.data() + dimension()});
      const Matrix features = data.rows.dense().all();
      for (int i = 0; i < features.rows; ++i) {
        const double noisy =
            dot(ConstVector(features.row(i), dimension()), truth[0]) + *noise * data.numbers[i];
        data.numbers[i] = plant ? plant(noisy) : noisy;
      }
    }
    if (labels) {
      for (double& target : data.numbers) target = target > 0 ? 1 : -1;
    }
  }
};

void read_targets(const Settings& data, Synthetic& synthetic, Notes& notes) {
  const Settings targets = data["targets"];
  const bool named = targets.value().is_text();
  if (synthetic.shape == DataShape::classes) {
    if (!named) targets.refuse(R"(classes are "planted" or "random")");
    synthetic.classes =
        data.has("classes") ? static_cast<int>(data["classes"].integer()) : default_classes;
  } else if (data.has("classes")) {
    data["classes"].refuse("it applies only to a problem of many classes, such as \"softmax\"");
  }
  synthetic.numbers =
      named ? Distribution::standard_normal() : read_distribution(targets, Quantity::number, notes);
  const bool planted = named && targets.text() == "planted";
  synthetic.labels = synthetic.shape == DataShape::labels || (named && !planted);
  if (planted) {
    synthetic.noise = data.has("noise") ? data["noise"].real() : default_noise;
  } else if (data.has("noise")) {
    data["noise"].refuse("it applies only when \"targets\" is \"planted\"");
  }
}

}  // namespace

Source read_synthetic(const Settings& data, DataShape shape, NodeId nodes,
                      const std::function<double(double)>& plant, Notes& notes) {
  Synthetic synthetic{shape, nodes, static_cast<int>(data["dimension"].integer())};
  synthetic.entries = read_distribution(data[vector_key(shape)], Quantity::number, notes);
  synthetic.plant = plant;
  if (shape == DataShape::quadratic) {
    synthetic.numbers = read_non_negative(data["curvature"], notes);
  }
  if (has_rows(shape)) {
    synthetic.samples = static_cast<int>(data["samples"].integer());
    synthetic.intercept = data["intercept"].flag();
    read_targets(data, synthetic, notes);
  }
  const double rows = static_cast<double>(nodes) * synthetic.samples;
  if (rows > most_rows) {
    data["samples"].refuse(fmt::format("all nodes together may have at most {} rows", most_rows));
  }
  const bool random = !synthetic.entries.constant() || !synthetic.numbers.constant();
  return {synthetic.dimension(), rows, random, synthetic, synthetic.classes};
}

}  // namespace consensim::problems
