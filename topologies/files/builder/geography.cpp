#include <cmath>
#include <numbers>

#include <consensim/topologies/files/builder/geography.hpp>

namespace consensim {
namespace {

using std::numbers::pi;

// For angles up to 540 degrees either way. Folding in degrees is exact, as it is not in radians.
double sine(double degrees) {
  if (std::abs(degrees) > 180) degrees -= std::copysign(360, degrees);
  if (std::abs(degrees) > 90) degrees = std::copysign(180, degrees) - degrees;
  const double x = degrees * (pi / 180);
  double series = 1;
  for (int n = 24; n > 0; n -= 2) series = 1 - series * x * x / (n * (n + 1));
  return x * series;
}

double cosine(double degrees) { return sine(90 - std::abs(degrees)); }

// The angle of (x, y) for y >= 0, from 0 to pi.
double angle_of(double x, double y) {
  // Each step halves the angle; after three its tangent is below 0.2, and the series is short.
  double tangent = y / (std::abs(x) + std::sqrt(x * x + y * y));
  for (int i = 0; i < 2; ++i) tangent /= 1 + std::sqrt(1 + tangent * tangent);
  double series = 0;
  for (int n = 25; n > 0; n -= 2) series = 1.0 / n - series * tangent * tangent;
  const double angle = 8 * tangent * series;
  return x < 0 ? pi - angle : angle;
}

}  // namespace

bool is_on_earth(Position place) {
  return place.x >= -180 && place.x <= 360 && std::abs(place.y) <= 90;
}

double kilometres_between(Position a, Position b) {
  // The haversine and its complement are each a sum of squares, so neither neighbours nor
  // antipodes lose digits.
  const auto square = [](double x) { return x * x; };
  const double along = square(cosine((b.x - a.x) / 2));
  const double across = square(sine((b.x - a.x) / 2));
  const double apart = (b.y - a.y) / 2;
  const double middle = (b.y + a.y) / 2;
  const double haversine = square(sine(apart)) * along + square(cosine(middle)) * across;
  const double complement = square(cosine(apart)) * along + square(sine(middle)) * across;
  return 6371 * 2 * angle_of(std::sqrt(complement), std::sqrt(haversine));
}

}  // namespace consensim
