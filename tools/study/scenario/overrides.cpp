#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/study/scenario/overrides.hpp>

namespace consensim {
namespace {

// What is left of a path once its first `length` characters are followed.
std::string_view after_step(std::string_view path, std::size_t length) {
  path.remove_prefix(length);
  return path.substr(path.starts_with('.') ? 1 : 0);
}

const Parameter* find_parameter(const std::vector<Parameter>& parameters, std::string_view key) {
  const auto found = std::ranges::find_if(
      parameters, [&](const Parameter& field) { return same_name(field.name, key); });
  return found == parameters.end() ? nullptr : &*found;
}

const Value& type_name(const Value& value) { return value.is_text() ? value : value["type"]; }

// The declaration of `key` in `holder`, as far as the holder's shape and type tell.
const Parameter* find_field(const Value& holder, const Type* shape, std::string_view key) {
  if (shape == nullptr) return nullptr;
  const Value& name = type_name(holder);
  const Declaration* variant = name.is_text() ? find_variant(*shape, name.text()) : nullptr;
  return find_parameter(variant != nullptr ? variant->parameters : shape->fields, key);
}

const Type* shape_of(const Value& value, const Type* type) {
  return type != nullptr ? alternative_for(value, *type) : nullptr;
}

// A key that no type has stays, so that a typo is still refused.
void drop_keys_of_other_types(Value& holder, const Type& shape) {
  const Value& name = holder["type"];
  const Declaration* chosen = name.is_text() ? find_variant(shape, name.text()) : nullptr;
  if (chosen == nullptr) return;
  for (const Declaration& variant : shape.variants) {
    for (const Parameter& field : variant.parameters) {
      if (find_parameter(chosen->parameters, field.name) == nullptr) holder.erase(field.name);
    }
  }
}

void start_from_default(Value& member, const Parameter& field) {
  if (member.is_null()) member = field.fallback;
  const bool open = member.is_null() || (member.is_text() && same_name(member.text(), "tune"));
  if (open && field.tuning) member = field.tuning->expands_to;
}

std::string label_of(const Value& item) {
  const Value& label = item["label"].is_text() ? item["label"] : type_name(item);
  return label.is_text() ? label.text() : "";
}

class Assignment {
 public:
  Assignment(std::string_view path, const Value& value) : path_(path), value_(value) {}

  // `rest` is the part of the path that lies inside `holder`.
  const Type* into(Value& holder, const Type* type, std::string_view rest) const {
    if (holder.is_list()) return into_list(holder, shape_of(holder, type), rest);
    const std::string_view key = first_step(rest);
    if (key.empty()) throw InputError(std::string(path_), "a step of this path is empty");
    make_object(holder, type, key);
    const Type* shape = shape_of(holder, type);
    const Parameter* field = find_field(holder, shape, key);
    const Type* inner = field != nullptr ? &field->type : nullptr;
    rest = after_step(rest, key.size());
    if (rest.empty()) {
      holder.set(key, value_);
      if (value_.is_null() && field != nullptr) holder.erase(key);
      if (shape != nullptr && same_name(key, "type")) drop_keys_of_other_types(holder, *shape);
      return inner;
    }
    Value& member = holder.find(key) != nullptr ? *holder.find(key) : holder.set(key, Value());
    if (field != nullptr) start_from_default(member, *field);
    return into(member, inner, rest);
  }

 private:
  void make_object(Value& holder, const Type* type, std::string_view key) const {
    if (holder.is_object()) return;
    const Type* shape = shape_of(holder, type);
    if (holder.is_null() || same_name(key, "type")) {
      holder = Value::Object{};
    } else if (holder.is_text() && (shape == nullptr || shape->kind == Type::Kind::variant)) {
      holder = Value::Object{{"type", holder}};
    } else {
      throw InputError(std::string(path_),
                       fmt::format("the value here is {}, which has no \"{}\"; set it as a whole",
                                   excerpt(holder), key));
    }
  }

  const Type* into_list(Value& holder, const Type* shape, std::string_view rest) const {
    Value::List& items = holder.list();
    const auto type_at = [&](std::size_t index) -> const Type* {
      if (shape == nullptr || shape->parts.empty()) return nullptr;
      return &shape->parts[std::min(index, shape->parts.size() - 1)];
    };
    if (first_step(rest) == "*") return into_each(items, type_at(0), after_step(rest, 1));

    const auto [index, length] = choose(items, rest);
    rest = after_step(rest, length);
    if (!rest.empty()) return into(items[index], type_at(index), rest);
    const Value label = items[index]["label"];
    items[index] = value_;
    if (label.is_text() && value_["label"].is_null()) {
      Assignment(path_, label).into(items[index], type_at(index), "label");
    }
    return type_at(index);
  }

  const Type* into_each(Value::List& items, const Type* type, std::string_view rest) const {
    const Type* reached = nullptr;
    bool any = false;
    for (Value& item : items) {
      if (find_field(item, shape_of(item, type), first_step(rest)) == nullptr) continue;
      reached = into(item, type, rest);
      any = true;
    }
    if (any) return reached;
    throw InputError(std::string(path_), fmt::format("no item has \"{}\"", first_step(rest)));
  }

  // The item that `rest` starts by naming, and the length of that name. Labels may hold dots.
  std::pair<std::size_t, std::size_t> choose(const Value::List& items,
                                             std::string_view rest) const {
    std::pair<std::size_t, std::size_t> chosen;
    std::vector<std::string> labels;
    for (std::size_t i = 0; i < items.size(); ++i) {
      const std::string label = label_of(items[i]);
      if (label.size() > chosen.second && is_within(rest, label)) chosen = {i, label.size()};
      if (!label.empty()) labels.push_back(label);
    }
    if (chosen.second > 0) return chosen;

    const std::string_view step = first_step(rest);
    const std::string_view digits = step.starts_with('[') ? step.substr(1, step.size() - 2) : step;
    const auto [end, failure] = std::from_chars(digits.begin(), digits.end(), chosen.first);
    if (failure == std::errc() && end == digits.end() && chosen.first < items.size()) {
      return {chosen.first, step.size()};
    }
    throw InputError(
        std::string(path_),
        labels.empty()
            ? fmt::format("expected an index from 0, below {}", items.size())
            : fmt::format("nothing is labelled \"{}\"; {}", step, suggest(step, labels)));
  }

  std::string_view path_;
  const Value& value_;
};

}  // namespace

Value json_or_text(std::string_view text, const std::string& source) {
  try {
    return parse_json(trim(text), source);
  } catch (const InputError&) {
    if (trim(text).find_first_of("[{") == 0) throw;
    // Python prints True, and bc .5.
    if (is_among(trim(text), "true false")) return same_name(trim(text), "true");
    if (const std::optional<double> number = plain_number(trim(text))) return *number;
    return std::string(trim(text));
  }
}

Override read_override(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) {
    throw InputError("--set " + text, "expected PATH=VALUE, as in topology.nodes=100");
  }
  const std::string path(trim(std::string_view(text).substr(0, equals)));
  const std::string_view written = trim(std::string_view(text).substr(equals + 1));
  // A shell takes the quotes off a name such as "2024".
  const bool bare_name = is_among(last_step(path), "name label") && plain_number(written);
  return {path, bare_name ? Value(std::string(written)) : json_or_text(written, "--set")};
}

const Type* set_at_path(Value& tree, const Type& type, std::string_view path, const Value& value) {
  return Assignment(path, value).into(tree, &type, path);
}

bool is_within(std::string_view path, std::string_view outer) {
  if (!same_name(path.substr(0, outer.size()), outer)) return false;
  return path.size() == outer.size() || path[outer.size()] == '.' || path[outer.size()] == '[';
}

std::string_view first_step(std::string_view path) {
  return path.substr(0, path.find_first_of(".[", path.starts_with('[') ? 1 : 0));
}

std::string_view last_step(std::string_view path) { return path.substr(path.rfind('.') + 1); }

}  // namespace consensim
