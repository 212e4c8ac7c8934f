// Counts worked out by hand from the formulas of docs/work.md.
#include "examples.hpp"

namespace consensim::testing {
namespace {

// Asks node 0 or 1 of a problem, with every entry of the input the same.
class Asker {
 public:
  explicit Asker(std::shared_ptr<const Problem> problem)
      : problem_(std::move(problem)), costs_(problem_->costs()), out_(1, problem_->dimension()) {}

  Work gradient(NodeId node) { return costs_->gradient(node, filled(1).data(), out_.data()); }
  Work prox(double v) { return costs_->prox(0, filled(v).data(), 1, out_.data()); }
  Work solve(NodeId node, double v, double s) {
    return costs_->solve(node, filled(v).data(), s, out_.data());
  }

 private:
  Rows filled(double v) const { return padded_row(Numbers(problem_->dimension(), v)); }

  std::shared_ptr<const Problem> problem_;
  std::unique_ptr<Costs> costs_;
  Rows out_;
};

void check_work(Work work, std::int64_t rows, std::int64_t solves, std::int64_t flops) {
  CHECK(work.gradient_rows == rows);
  CHECK(work.solves == solves);
  CHECK(work.flops == flops);
}

// Node 0 has rows of 2, 1, 3 and 1 non-zeros, and node 1 of 3 and 1.
constexpr const char* sparse_nodes =
    "{'features': [[1, 0, 2], [0, 3, 0], [1, 1, 1], [0, 0, 1]], 'targets': [1, -1, 1, -1]},"
    " {'features': [[1, 2, 3], [1, 0, 0]], 'targets': [1, -1]}";

TEST_CASE("work: a point is one row, and padding counts nothing") {
  const std::string points = "{'point': [1, 2, 3, 4, 5]}, {'point': [0, 0, 0, 0, 0]}";
  Asker smooth(inline_problem("average", points));
  check_work(smooth.gradient(1), 1, 0, 10);
  check_work(smooth.solve(0, 1, 1), 0, 1, 10);
  check_work(smooth.prox(1), 0, 0, 0);
  Asker boxed(inline_problem("average", points, "'box': [0, 1]"));
  check_work(boxed.prox(1), 0, 0, 10);
  check_work(boxed.solve(0, 1, 1), 0, 1, 20);
}

TEST_CASE("work: a distance counts its passes") {
  const std::string points = "{'point': [1, 1]}, {'point': [5, 0]}, {'point': [0, 4]}";
  Asker plain(inline_problem("geometric_median", points));
  check_work(plain.gradient(0), 1, 0, 0);
  check_work(plain.prox(1.1), 0, 0, 12);  // lands on the point
  check_work(plain.prox(9), 0, 0, 24);
  check_work(plain.solve(0, 9, 1), 0, 1, 24);
  const Work searched = Asker(inline_problem("geometric_median", points, "'l1': 0.1")).prox(9);
  CHECK(searched.flops >= 4 * 12);  // a root needs at least two trials
  CHECK(searched.flops % 12 == 0);
}

TEST_CASE("work: a gradient goes by the non-zeros of the node's rows") {
  Asker squares(inline_problem("least_squares", sparse_nodes));
  check_work(squares.gradient(0), 4, 0, 4 * 7 + 2 * 4);
  check_work(squares.gradient(1), 2, 0, 4 * 4 + 2 * 2);
  Asker logistic(inline_problem("logistic", sparse_nodes, "'l2': 1"));
  check_work(logistic.gradient(0), 4, 0, 4 * 7 + 20 * 4 + 6);
  check_work(logistic.gradient(1), 2, 0, 4 * 4 + 20 * 2 + 6);
  check_work(Asker(inline_problem("huber", sparse_nodes, "'l2': 1")).gradient(1), 2, 0, 62);
}

TEST_CASE("work: least squares pays for its Hessian once a run, and for each factorisation") {
  const auto problem = inline_problem("least_squares", sparse_nodes);
  const int inverse = 18 + 9 + 18;  // the factor, the inverse, and its product with A'b
  for (int run = 0; run < 2; ++run) {
    Asker asker(problem);
    asker.gradient(0);
    check_work(asker.solve(0, 1, 1), 0, 1, 36 + (6 + 2 + 12 + 2) + inverse + 18);
    check_work(asker.solve(0, 2, 1), 0, 1, 18);
    check_work(asker.solve(1, 1, 1), 0, 1, 20 + (12 + 2) + inverse + 18);
    check_work(asker.solve(0, 2, 3), 0, 1, inverse + 18);
  }
}

TEST_CASE("work: few rows in many dimensions never pay for a square matrix") {
  Asker asker(problem_of(json("{'type': 'least_squares', 'l2': 1, 'data': {'type': 'synthetic', "
                              "'dimension': 50, 'samples': 3}}"),
                         2));
  check_work(asker.gradient(1), 3, 0, 606 + 100);
  check_work(asker.solve(1, 1, 1), 0, 1, (606 + 150) + 4 * 9 * 50 + 600);
  check_work(asker.solve(1, 2, 1), 0, 1, 600);
}

TEST_CASE("work: the active set counts the steps that it takes") {
  const std::string rows =
      "{'features': [[1, 0], [0, 1]], 'targets': [4, 4]}, {'features': [[1, 1]], 'targets': [0]}";
  Asker asker(inline_problem("lasso", rows, "'l1': 1"));
  const int product = 8;
  const int step = 40 + product;
  // The first step finds both coordinates pinned at 0; the second factorises and solves for them.
  check_work(asker.solve(0, 0, 1), 0, 1, (12 + 4) + product + step + (step + 5 + product));
  check_work(asker.solve(0, 1, 1), 0, 1, product + (step + product));
}

TEST_CASE("work: Newton's method counts its gradients, Hessians and steps") {
  // Within its width Huber's loss is quadratic, so one step solves it and a second confirms that.
  const std::string rows =
      "{'features': [[1, 0], [1, 1]], 'targets': [1, 2]}, {'features': [[1, 1]], 'targets': [0]}";
  Asker asker(inline_problem("huber", rows, "'width': 100"));
  const int gradient = 4 * 3 + 20 * 2;
  const int hessian = gradient + 2 + 6 + 5;  // with its factor
  const int step = 40 + 8;
  const Work cold = asker.solve(0, 1, 100);
  check_work(cold, 0, 1, gradient + hessian + step + gradient + step);
  check_work(asker.solve(0, 1, 100), 0, 1, step);  // it starts at the answer
  check_work(asker.solve(0, 2, 100), 0, 1, step + gradient + step);
}

}  // namespace
}  // namespace consensim::testing
