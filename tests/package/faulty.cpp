// A plug-in that goes wrong in the way that the environment variable FAULT names.
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

#include <consensim/plugin.hpp>

using namespace consensim;

namespace {

[[maybe_unused]] const int announced = std::fputs("the plug-in's code is running\n", stderr);

struct OwnError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Faulty {
  static Declaration declare() { return {"faulty", "", {step_size_parameter(gradient_step)}}; }
  struct State {
    Vector x;
  };
  explicit Faulty(const Settings& /*settings*/) {}
  void compute(Sender& node, State state) const {
    if (node.iteration() == 3) throw OwnError("third time unlucky");
    node.broadcast(state.x);
  }
};

}  // namespace

void consensim_plugin(Registry& registry) {
  const char* setting = std::getenv("FAULT");
  const std::string_view fault = setting != nullptr ? setting : "";
  if (fault == "empty") return;
  if (fault == "throw") throw OwnError("not today");
  Method method = round_method<Faulty>();
  if (fault == "clash") method.declaration.name = "admm";
  registry.add(method);
}
