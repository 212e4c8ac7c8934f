#include "sim/probes.hpp"

#include <consensim/sim/method/rounds.hpp>
#include <consensim/sim/method/token.hpp>

namespace consensim::testing {
namespace {

struct Beat {
  static constexpr RoundTraits traits{.asynchronous = true};
  static Declaration declare() {
    return {"beat", "", {parameter("senders", types::integer(0), "").or_else(1e9)}};
  }
  struct State {
    Vector heard;
    Vector count;
  };
  explicit Beat(const Settings& settings) : senders(settings["senders"].integer()) {}
  void compute(Sender& node, State state) const {
    state.count[0] = static_cast<double>(node.iteration());
    if (node.id() < senders) node.broadcast(state.count);
  }
  void absorb(Receiver& node, State state) const { state.heard = node.neighbour_sum(); }

  std::int64_t senders;
};

struct Counter {
  static Declaration declare() { return {"counter", "", {}}; }
  struct State {
    Vector seen;
  };
  struct Token {
    Vector count;
  };
  explicit Counter(const Settings& /*settings*/) {}
  void visit(Node& /*node*/, State state, Token token) const { state.seen[0] = ++token.count[0]; }
};

}  // namespace

const Method& beat() {
  static const Method method = round_method<Beat>();
  return method;
}

const Method& counter() {
  static const Method method = token_method<Counter>();
  return method;
}

}  // namespace consensim::testing
