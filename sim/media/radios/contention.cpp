#include <consensim/sim/media/radios/contention.hpp>

namespace consensim {

Contention::Contention(const MediumContext& context, const Radio& constants,
                       Interference interference, Time usual_wait)
    : Medium(context),
      radio(constants),
      outgoing(context, radio),
      air(context, radio, outgoing, interference),
      answers(topology.nodes()),
      usual_wait_(usual_wait) {
  const Stream draws = context.setup.noise("backoff");
  backoffs_.reserve(topology.nodes());
  for (NodeId node = 0; node < topology.nodes(); ++node) backoffs_.emplace_back(draws.child(node));
}

MediumType csma_medium() {
  return {{"csma",
           "radios that listen before they send, and whose frames may collide",
           {radio_parameter()}},
          [](const Settings& network, Notes& notes) {
            const Radio radio = read_radio(network, /*slots=*/false, notes);
            MediumModel model = radio_model(radio);
            model.loses_messages = true;
            model.make = [radio](const MediumContext& context) {
              return std::visit(
                  [&](const auto& rules) { return make_contention(context, radio, rules); },
                  radio.access);
            };
            return model;
          }};
}

}  // namespace consensim
