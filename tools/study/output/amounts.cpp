#include <cmath>

#include <fmt/format.h>

#include <consensim/study/output/amounts.hpp>

namespace consensim {

std::string with_commas(std::int64_t count) {
  std::string digits = std::to_string(count);
  for (auto at = std::ssize(digits) - 3; at > (count < 0 ? 1 : 0); at -= 3) {
    digits.insert(at, 1, ',');
  }
  return digits;
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

std::string amount_text(const CostColumn& cost, double amount) {
  if (cost.unit.format != nullptr) return cost.unit.format(amount * cost.unit.ticks);
  if (!cost.unit.symbol.empty()) return fmt::format("{:.3g} {}", amount, cost.unit.symbol);
  if (amount >= 1e15 || cost.real != nullptr) return fmt::format("{:.3g}", amount);
  const bool small_fraction = amount < 100 && amount != std::floor(amount);
  return small_fraction ? fmt::format("{:.1f}", amount) : with_commas(std::llround(amount));
}

std::string budget_text(const CostColumn& cost, double most) {
  if (cost.real != nullptr) return fmt::format("{} of {}", amount_text(cost, most), cost.noun);
  return fmt::format("{} {}", with_commas(std::llround(most)), cost.noun);
}

std::string accuracy_text(double error) {
  if (!std::isfinite(error)) return "-";
  const double percent = 100 * (1 - error);
  return fmt::format("{:.{}f}%", percent, percent >= 99.95 ? 0 : percent >= 9.995 ? 1 : 2);
}

std::string ratio_text(double ratio) {
  if (ratio >= 1 && ratio < 10) ratio = std::round(ratio * 1000) / 1000;  // as the report has it
  if (ratio >= 100 && ratio < 1e6) return with_commas(std::llround(ratio));
  return fmt::format("{:.{}g}", ratio, ratio > 1 && ratio < 1.01 ? 4 : 3);
}

}  // namespace consensim
