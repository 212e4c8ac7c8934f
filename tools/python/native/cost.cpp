// A Python model as a CustomCost. _cost.py stands between this and the user's code.
#include <algorithm>

#include "arrays.hpp"
#include "python_plugins.hpp"

namespace consensim::python {
namespace {

nb::object array_of(std::span<const double> numbers) {
  const NewArray array(numbers.size());
  std::ranges::copy(numbers, array.row());
  return array.object();
}

nb::object targets_of(const Batch& batch) {
  const NewArray targets(batch.rows.size());
  std::ranges::transform(batch.rows, targets.row(), &Row::target);
  return targets.object();
}

nb::object dense_rows(const Batch& batch, int features) {
  const auto matrix = NewArray::zeros(batch.rows.size(), features);
  for (std::size_t i = 0; i < batch.rows.size(); ++i) {
    const Row& row = batch.rows[i];
    for (std::size_t k = 0; k < row.values.size(); ++k) {
      matrix.row(i)[row.columns[k]] = row.values[k];
    }
  }
  return matrix.object();
}

// The values, their columns, and where each row starts.
nb::object sparse_rows(const Batch& batch) {
  std::size_t count = 0;
  for (const Row& row : batch.rows) count += row.values.size();
  const NewArray values(count);
  const NewArray columns(count);
  const NewArray starts(batch.rows.size() + 1);
  count = 0;
  *starts.row(0) = 0;
  for (std::size_t i = 0; i < batch.rows.size(); ++i) {
    std::ranges::copy(batch.rows[i].values, values.row(count));
    std::ranges::copy(batch.rows[i].columns, columns.row(count));
    count += batch.rows[i].values.size();
    *starts.row(i + 1) = static_cast<double>(count);
  }
  return nb::make_tuple(values.object(), columns.object(), starts.object());
}

void add_to(std::span<double> sums, nb::handle given, const char* what) {
  const auto numbers = GivenArray::column(given, sums.size(), what);
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += numbers(i);
}

// `model` is a Model of _cost.py.
Cost wrap_model(const nb::object& model, bool sparse, int features) {
  const Shared held = share(model);
  const auto rows_of = [=](const Batch& batch) {
    return sparse ? sparse_rows(batch) : dense_rows(batch, features);
  };
  Cost cost{.dimension = nb::cast<std::int64_t>(model.attr("dimension")),
            .row_flops = nb::cast<std::int64_t>(model.attr("row_flops"))};
  cost.evaluate = [=](const Batch& batch, std::span<const double> x, std::span<double> gradient) {
    return with_python([&] {
      const nb::object both =
          held->attr("evaluate")(array_of(x), rows_of(batch), targets_of(batch));
      if (!gradient.empty()) add_to(gradient, both[1], "the gradient");
      return nb::cast<double>(both[0]);
    });
  };
  if (nb::cast<bool>(model.attr("has")("start"))) {
    cost.start = [=](Random& random, std::span<double> x) {
      std::ranges::fill(x, 0);
      with_python([&] { add_to(x, held->attr("start")(random.bits()), "the start"); });
    };
  }
  if (nb::cast<bool>(model.attr("has")("predict"))) {
    cost.predict = [=](const Batch& batch, std::span<const double> x, std::span<double> targets) {
      std::ranges::fill(targets, 0);
      with_python([&] {
        add_to(targets, held->attr("predict")(array_of(x), rows_of(batch), targets.size()),
               "the prediction");
      });
    };
  }
  return cost;
}

}  // namespace

CustomCost cost_of(nb::handle cost) {
  using Targets = CustomCost::Targets;
  const std::string targets = text_of(cost.attr("targets"));
  const bool sparse = nb::cast<bool>(cost.attr("sparse"));
  const auto make = [sparse, held = share(cost)](const Settings& problem, DataSize size) {
    Value own = problem.value();
    own.erase("data");  // which may be long
    return with_python([&] {
      return wrap_model(held->attr("make")(object_of(own), size.features, size.classes), sparse,
                        size.features);
    });
  };
  return {declaration_of(cost), make,
          targets == "classes" ? Targets::classes
          : targets == "signs" ? Targets::signs
                               : Targets::numbers};
}

}  // namespace consensim::python
