#include <utility>

#include <fmt/format.h>

#include <consensim/core/error.hpp>
#include <consensim/study/help/key_tables.hpp>
#include <consensim/study/help/reference.hpp>

namespace consensim {
namespace {

using namespace key_tables;

std::string escape_markdown(const std::string& text) {
  std::string escaped;
  for (const char letter : text) {
    if (std::string_view("|*<[\\").find(letter) != std::string_view::npos) escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

std::string keys_markdown(const std::vector<Key>& keys) {
  if (keys.empty()) return "";
  std::string text = "\n| Key | Meaning | Values | Default |\n|---|---|---|---|\n";
  for (const Key& key : keys) {
    text += fmt::format("| `{}` | {} | {} | {} |\n", key.name, escape_markdown(key.help),
                        escape_markdown(key.values), default_of(key, "`"));
  }
  return text;
}

}  // namespace

std::string reference_markdown(const Catalogue& catalogue) {
  std::string contents;
  std::string body;
  std::string kind;
  for (const Table& table : all_tables(catalogue)) {
    const bool opens_kind = std::exchange(kind, table.kind) != table.kind;
    if (opens_kind) {
      contents += fmt::format("- [{0}](#{0})\n", kind);
      body += fmt::format("\n## {}\n", kind);
    }
    const bool has_heading = !opens_kind || table.heading.find(' ') != std::string::npos;
    if (has_heading) body += fmt::format("\n### {}\n", table.heading);
    body += fmt::format("\n{}\n", escape_markdown(help_of(table)));
    if (!table.keys.empty() && !table.variants.empty()) body += "\nEvery type takes these keys.\n";
    body += keys_markdown(table.keys);
    for (const Variant& variant : table.variants) {
      body += fmt::format("\n{} `{}`\n\n{}\n{}", has_heading ? "####" : "###", variant.name,
                          escape_markdown(variant.help), keys_markdown(variant.keys));
    }
  }
  return R"(# Scenario reference

This page is the output of `consensim list --markdown`; `consensim list NAME` shows any part of it in
the terminal.

Choose a type with `{"type": "name", ...}`, or with just `"name"` when it needs no keys. A key whose
default is *tuned* is searched for unless you give it; one that is *tuned on request* is searched for
when set to `"tune"`. Paths are relative to the scenario file.

)" + contents +
         body;
}

}  // namespace consensim
