#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <consensim/core/error.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

using Json = nlohmann::json;

// Builds a Value from the parser's events, which unlike its own tree show repeated keys.
class ValueBuilder final : public Json::json_sax_t {
 public:
  ValueBuilder(std::string_view text, std::string source)
      : text_(text), source_(std::move(source)) {}

  Value take() { return std::move(root_); }

  bool null() override { return add(Value()); }
  bool boolean(bool flag) override { return add(flag); }
  bool number_integer(number_integer_t number) override { return add(number); }
  bool number_unsigned(number_unsigned_t number) override { return add(number); }
  bool number_float(double number, const std::string& /*text*/) override { return add(number); }
  bool string(std::string& text) override { return add(std::move(text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_array(std::size_t /*size*/) override { return open(Value::List{}); }
  bool start_object(std::size_t /*size*/) override { return open(Value::Object{}); }
  bool end_array() override { return close(); }

  bool key(std::string& name) override {
    open_.back().object().emplace_back(std::move(name), Value());
    return true;
  }

  bool end_object() override {
    std::vector<std::string_view> keys;
    for (const auto& member : open_.back().object()) keys.push_back(member.first);
    std::ranges::sort(keys);
    if (const auto twice = std::ranges::adjacent_find(keys); twice != keys.end()) {
      throw InputError(place_of(*twice), "this key is given twice; keep one");
    }
    return close();
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    const std::string_view before = text_.substr(0, position > 0 ? position - 1 : 0);
    const auto line = std::ranges::count(before, '\n') + 1;
    const std::size_t column = before.size() - (before.rfind('\n') + 1) + 1;
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find("] ") + 2);
    throw InputError(within_source(fmt::format("line {}, column {}", line, column)),
                     fmt::format("not valid JSON: {}", cause.substr(0, 200)));
  }

 private:
  bool add(Value value) {
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (open_.back().is_list()) {
      open_.back().list().push_back(std::move(value));
    } else {
      open_.back().object().back().second = std::move(value);
    }
    return true;
  }

  bool open(Value container) {
    if (open_.size() == limits::nesting) {
      throw InputError(source_, fmt::format("nested deeper than the limit of {}", limits::nesting));
    }
    open_.push_back(std::move(container));
    return true;
  }

  bool close() {
    Value finished = std::move(open_.back());
    open_.pop_back();
    return add(std::move(finished));
  }

  std::string within_source(const std::string& place) const {
    return source_.empty() ? place : source_ + ": " + place;
  }

  std::string place_of(std::string_view key) const {
    std::string path;
    for (std::size_t i = 0; i + 1 < open_.size(); ++i) {
      path += open_[i].is_list() ? fmt::format("[{}]", open_[i].list().size())
                                 : "." + open_[i].object().back().first;
    }
    path += fmt::format(".{}", key);
    return within_source(path.substr(path.starts_with('.') ? 1 : 0));
  }

  std::string_view text_;
  std::string source_;
  std::vector<Value> open_;
  Value root_;
};

std::string quote(const std::string& text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

// What goes between the parts of a list or object.
struct Spacing {
  std::string_view comma;
  std::string_view colon;
};
constexpr Spacing tight{",", ":"};
constexpr Spacing loose{", ", ": "};

// Gives up, leaving `out` unfinished, once it is longer than `most`.
void write_line(const Value& value, Spacing spacing, std::size_t most, std::string& out) {
  if (value.is_text()) {
    out += quote(value.text());
  } else if (value.is_flag()) {
    out += value.flag() ? "true" : "false";
  } else if (value.is_list()) {
    out += '[';
    for (const Value& item : value.list()) {
      if (out.size() > most) return;
      if (&item != value.list().data()) out += spacing.comma;
      write_line(item, spacing, most, out);
    }
    out += ']';
  } else if (value.is_object()) {
    out += '{';
    for (const auto& member : value.object()) {
      if (out.size() > most) return;
      if (&member != value.object().data()) out += spacing.comma;
      out.append(quote(member.first)).append(spacing.colon);
      write_line(member.second, spacing, most, out);
    }
    out += '}';
  } else {
    const bool finite = value.is_number() && std::isfinite(value.number());
    out += finite ? fmt::to_string(value.number()) : "null";
  }
}

bool is_branch(const Value& value) { return value.is_list() || value.is_object(); }

void write_indented(const Value& value, const std::string& indent, std::string& out) {
  constexpr std::size_t width = 80;
  const bool flat =
      !is_branch(value) || (value.is_list() && std::ranges::none_of(value.list(), is_branch));
  std::string line;
  write_line(value, loose, flat ? std::string::npos : width, line);
  if (flat || line.size() <= width) {
    out += line;
    return;
  }
  const std::string inner = indent + "  ";
  out += value.is_list() ? '[' : '{';
  const std::size_t count = value.is_list() ? value.list().size() : value.object().size();
  for (std::size_t i = 0; i < count; ++i) {
    out.append(i > 0 ? ",\n" : "\n").append(inner);
    if (value.is_object()) out.append(quote(value.object()[i].first)).append(": ");
    write_indented(value.is_list() ? value.list()[i] : value.object()[i].second, inner, out);
  }
  out.append("\n").append(indent).append(value.is_list() ? "]" : "}");
}

}  // namespace

Value parse_json(std::string_view text, const std::string& source) {
  ValueBuilder builder(text, source);
  Json::sax_parse(text, &builder, Json::input_format_t::json, /*strict=*/true,
                  /*ignore_comments=*/true);
  return builder.take();
}

std::string to_json(const Value& value) {
  std::string out;
  write_line(value, tight, std::string::npos, out);
  return out;
}

std::string to_pretty_json(const Value& value) {
  std::string out;
  write_indented(value, "", out);
  return out + '\n';
}

std::string excerpt(const Value& value) {
  constexpr std::size_t most = 80;
  std::string out;
  write_line(value, loose, most, out);
  if (out.size() <= most) return out;
  return std::string(whole_characters(out, most)) + "...";
}

}  // namespace consensim
