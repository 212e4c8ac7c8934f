#include <consensim/sim/keys/network_keys.hpp>

namespace consensim {

Parameter energy_parameter() {
  const auto price = [](const char* name, const char* help) {
    return parameter(name, types::energy(), help).or_else(0);
  };
  const auto state = [](const char* name, const std::string& help) {
    return parameter(name, types::power(), help + " If left out, that of network.radio, or else 0.")
        .optional();
  };
  return parameter(
             "energy",
             types::object(
                 {price("send", "For each bit that a node sends."),
                  price("receive",
                        "For each bit that reaches it. With network.radio, that includes frames "
                        "for others."),
                  price("flop", "For each flop."), state("transmit", "While its radio sends."),
                  state("listen",
                        "While it listens or receives, which without network.radio is always."),
                  state("sleep", "While its radio sleeps.")}),
             "Prices of energy. They add up, and a node that is down pays none.")
      .optional();
}

std::optional<EnergyPrices> read_energy(const Settings& network, const MediumModel& medium,
                                        Notes& notes) {
  if (!network.has("energy") && !medium.watts) return std::nullopt;
  EnergyPrices prices{.watts = medium.watts.value_or(Watts())};
  if (!network.has("energy")) return prices;
  const Settings given = network["energy"];
  prices.send = given["send"].energy();
  prices.receive = given["receive"].energy();
  prices.flop = given["flop"].energy();
  const auto read = [&](const char* state, double& watts, bool happens) {
    if (!given.has(state)) return;
    watts = given[state].power();
    if (happens || watts == 0) return;
    notes.push_back(given[state].place() +
                    " changes nothing on a medium whose nodes are never in that state");
  };
  read("transmit", prices.watts.transmit, medium.watts.has_value());
  read("listen", prices.watts.listen, true);
  read("sleep", prices.watts.sleep, medium.idle_listening != nullptr);
  return prices;
}

}  // namespace consensim
