#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/builder/attributes.hpp>
#include <consensim/topologies/files/builder/geography.hpp>

namespace consensim {
namespace {

AmountReader amounts_for(const Settings& settings, Quantity quantity) {
  if (quantity == Quantity::duration && settings.has("unit")) {
    const std::string_view unit = trim(settings["unit"].text());
    if (same_name(unit, "km")) return AmountReader(nanoseconds_per_kilometre);
  }
  return {settings, quantity};
}

std::string name_in(const Settings& attribute) {
  return attribute.value().is_number() ? std::to_string(attribute.integer())
                                       : std::string(trim(attribute.text()));
}

}  // namespace

std::optional<std::string_view> find_attribute(Attributes attributes, std::string_view names) {
  while (!names.empty()) {
    const std::string_view name = take_word(names);
    for (const Attribute& attribute : attributes) {
      if (same_name(attribute.name, name)) return trim(attribute.value);
    }
  }
  return std::nullopt;
}

Parameter no_link_parameter() {
  using namespace types;
  return parameter("no_link", either({real(), list(real(), 0)}),
                   "A weight, latency or bandwidth that stands for no link, such as 0 or -1; or a "
                   "list of them.")
      .optional();
}

NoLink::NoLink(const Settings& settings) {
  if (!settings.has("no_link")) return;
  const Settings given = settings["no_link"];
  values_ = given.value().is_list() ? given.reals() : std::vector{given.real()};
}

bool NoLink::includes(std::string_view cell) const {
  const std::optional<double> number = any() ? NumberReader().read(trim(cell), 0) : std::nullopt;
  return number && std::ranges::count(values_, *number) > 0;
}

LinkAttribute::LinkAttribute(const Settings& settings, Quantity quantity)
    : settings_(settings),
      name_(name_in(settings["attribute"])),
      amounts_(amounts_for(settings, quantity)) {}

std::optional<double> LinkAttribute::read(Attributes attributes, NumberReader& numbers,
                                          std::int64_t line) {
  auto found = std::ranges::find(attributes, name_, &Attribute::name);
  if (found == attributes.end()) {
    found = std::ranges::find_if(
        attributes, [&](const Attribute& attribute) { return same_name(attribute.name, name_); });
  }
  if (found == attributes.end()) return std::nullopt;
  met_ = true;
  if (found->value == "None") return std::nullopt;
  return amounts_.read(found->value, numbers, line);
}

void LinkAttribute::finish(const std::string& source, const std::vector<std::string>& known,
                           std::string_view advice) const {
  if (met_) return;
  const std::string cause =
      known.empty() ? fmt::format("the links of {} have no attributes", source)
                    : fmt::format("no link of {} has it; {}", source, suggest(name_, known));
  settings_["attribute"].refuse(advice.empty() ? cause : fmt::format("{}. {}", cause, advice));
}

}  // namespace consensim
