// What a graph file says about a node or a link, whatever its format.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/data/tables/amounts.hpp>
#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

struct Attribute {
  std::string_view name;
  std::string_view value;
};

using Attributes = std::span<const Attribute>;

// The value under the first of the space-separated `names` that is there, in any letter case.
std::optional<std::string_view> find_attribute(Attributes attributes, std::string_view names);

// The values that stand for no link, under the key "no_link".
Parameter no_link_parameter();

class NoLink {
 public:
  explicit NoLink(const Settings& settings);

  bool any() const { return !values_.empty(); }
  bool includes(std::string_view cell) const;

 private:
  std::vector<double> values_;
};

// The attribute that {"attribute", "unit"} asks for.
class LinkAttribute {
 public:
  // `settings` must outlive this.
  LinkAttribute(const Settings& settings, Quantity quantity);

  const std::string& name() const { return name_; }

  // Nanoseconds or bits a second, if this link has a value. Throws an InputError without a place.
  std::optional<double> read(Attributes attributes, NumberReader& numbers, std::int64_t line);
  // Refuses the name if no link of the file had it. `known` are the names that they do have.
  void finish(const std::string& source, const std::vector<std::string>& known,
              std::string_view advice = "") const;

 private:
  Settings settings_;
  std::string name_;
  AmountReader amounts_;
  bool met_ = false;
};

}  // namespace consensim
