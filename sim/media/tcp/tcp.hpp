// The key `transport`, which media of point-to-point links can offer.
#pragma once

#include <consensim/sim/media/tcp/wires.hpp>

namespace consensim {

Parameter transport_parameter();

// The medium as `transport` asks for it: `ideal` itself, or TCP over the same links and ports.
MediumModel with_transport(MediumModel ideal, const Settings& network, const Ports& ports = {});

std::unique_ptr<Medium> make_tcp(const MediumContext& context, const Ports& ports,
                                 const TcpRules& rules);

// About how many times longer messages of this size would take than under the ideal transport.
double tcp_slowdown(const Setup& setup, const Network& network, const Ports& ports,
                    std::int64_t bits);

}  // namespace consensim
