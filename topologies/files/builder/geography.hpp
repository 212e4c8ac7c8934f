// Distances on the Earth, the same to the bit on every processor.
#pragma once

#include <consensim/topologies/topology.hpp>

namespace consensim {

// Light in fibre travels at 200,000 km/s.
inline constexpr double nanoseconds_per_kilometre = 5000;

// Whether x can be a longitude and y a latitude, in degrees. Longitudes may run from 0 to 360.
bool is_on_earth(Position place);

// Along a great circle of a sphere of radius 6,371 km.
double kilometres_between(Position a, Position b);

}  // namespace consensim
