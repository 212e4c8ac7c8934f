// What keeps the page small whatever the study: its limits, and short forms of numbers and text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <consensim/core/settings/units.hpp>
#include <consensim/core/settings/value.hpp>

namespace consensim::report {

// Together with 1 MB of libraries, these hold a page under 10 MB. The page says which it met.
namespace most {
inline constexpr std::size_t runs = 1'000'000;
inline constexpr std::size_t methods = 100;
inline constexpr std::size_t cells = 20'000;  // pairs of a sweep point and a method
inline constexpr std::size_t table_bytes = 5'500'000;
inline constexpr std::size_t curves = 120;  // cells, each with about 2.3 kB for each cost
inline constexpr std::size_t traced_runs = 4'000;
inline constexpr std::size_t endings = 25;  // marks in a cell for runs that did not converge
inline constexpr std::size_t parameters = 20;
inline constexpr std::size_t spans = 50'000;  // stretches of iterations in which a node sent
inline constexpr std::size_t label_bytes = 200;
inline constexpr std::size_t sentence_bytes = 600;
inline constexpr std::size_t name_bytes = 40;
inline constexpr std::size_t scenario_bytes = 40'000;
}  // namespace most

// By default, to as many significant digits as a chart can show.
inline double rounded(double number, int digits = 5) { return to_digits(number, digits); }

// Cut to `bytes` between two characters, with an ellipsis if anything is lost.
std::string shortened(std::string_view text, std::size_t bytes = most::label_bytes);

// JSON that cannot end the script element that holds it.
std::string embeddable_json(const Value& value);

}  // namespace consensim::report
