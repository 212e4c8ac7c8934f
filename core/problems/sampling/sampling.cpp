#include <consensim/core/problems/sampling/sampling.hpp>

namespace consensim {

Type gradient_type() {
  using namespace types;
  const auto size = [](int usual) {
    return parameter("size", integer(1), "Rows in a batch; more than a node has means all of them.")
        .or_else(usual);
  };
  return named(
      "gradient",
      variant(
          {{"full", "The gradient over all the node's rows.", {}},
           {"minibatch", "The gradient over a fresh batch of rows, scaled up to all.", {size(32)}},
           {"saga",
            "A batch corrected by each row's last gradient, so that the noise dies out.",
            {size(1)}},
           {"svrg",
            "A batch corrected by the gradient at a snapshot, so that the noise dies out.",
            {size(1), parameter("refresh", probability(),
                                "The chance that a call moves the snapshot; size over the "
                                "node's rows if left out.")
                          .optional()}}}));
}

std::optional<Sampling> read_sampling(const Settings& gradient) {
  if (gradient.type() == "full") return std::nullopt;
  using enum Sampling::Kind;
  Sampling sampling{gradient.type() == "saga"   ? saga
                    : gradient.type() == "svrg" ? svrg
                                                : minibatch,
                    gradient["size"].integer()};
  if (gradient.has("refresh")) sampling.refresh = gradient["refresh"].real();
  return sampling;
}

}  // namespace consensim
