// The only file that includes CLI11, which is slow to compile.
#include <CLI/CLI.hpp>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/names.hpp>

#include "command.hpp"

namespace consensim::cli {
namespace {

void add_option(CLI::App& app, const Option& option) {
  if (bool* const* flag = std::get_if<bool*>(&option.target)) {
    app.add_flag(option.name, **flag, option.help);
    return;
  }
  CLI::Option* added = nullptr;
  if (int* const* number = std::get_if<int*>(&option.target)) {
    added = app.add_option(option.name, **number, option.help);
  } else if (std::string* const* text = std::get_if<std::string*>(&option.target)) {
    added = app.add_option(option.name, **text, option.help);
  } else {
    added = app.add_option(option.name, *std::get<std::vector<std::string>*>(option.target),
                           option.help);
    if (option.name.starts_with('-')) added->allow_extra_args(false);
  }
  added->type_name(option.value_name)->required(option.required);
}

std::string examples_text(const std::vector<std::string>& examples) {
  std::string text = "Examples:";
  for (const std::string& example : examples) text += "\n  consensim " + example;
  return text;
}

std::string help_row(const std::string& name, const std::string& help) {
  constexpr std::size_t column = 30;
  const std::string start = "  " + name;
  const std::string gap = start.size() < column ? std::string(column - start.size(), ' ')
                                                : '\n' + std::string(column, ' ');
  return start + gap + help + '\n';
}

// CLI11's own layout differs between its versions, and the man page is made from this text.
std::string help_text(const CLI::App* app, const std::string& name, CLI::AppFormatMode /*mode*/) {
  std::string usage = name + " [OPTIONS]";
  std::string positionals;
  std::string options;
  for (const CLI::Option* option : app->get_options()) {
    const bool by_position = option->get_positional();
    const bool repeats = option->get_expected_max() > 1;
    std::string row = option->get_name(by_position, !by_position);
    if (by_position) {
      const std::string word = row + (repeats ? "..." : "");
      usage += option->get_required() ? ' ' + word : " [" + word + ']';
    }
    if (!option->get_type_name().empty()) row += ' ' + option->get_type_name();
    if (repeats) row += " ...";
    if (option->get_required()) row += " REQUIRED";
    (by_position ? positionals : options) += help_row(row, option->get_description());
  }
  std::string commands;
  for (const CLI::App* command : app->get_subcommands({})) {
    commands += help_row(command->get_name(), command->get_description());
  }
  if (!commands.empty()) usage += " [SUBCOMMAND]";
  const auto section = [](const std::string& title, const std::string& rows) {
    return rows.empty() ? "" : '\n' + title + ":\n" + rows;
  };
  return app->get_description() + "\nUsage: " + usage + '\n' + section("Positionals", positionals) +
         section("Options", options) + section("Subcommands", commands) + '\n' + app->get_footer() +
         '\n';
}

void check_name(std::string_view typed, const std::vector<Command>& commands) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == typed) return;
    names.push_back(command.name);
  }
  throw InputError(std::string(typed), "unknown command; " + suggest(typed, names));
}

}  // namespace

const Command* parse_command_line(int count, char** arguments,
                                  const std::vector<Command>& commands) {
  if (count > 1 && *arguments[1] != '-') check_name(arguments[1], commands);
  CLI::App app("Compares decentralised optimisation methods on a simulated network.", "consensim");
  app.formatter_fn(help_text);
  app.set_version_flag("--version", "consensim " CONSENSIM_VERSION);
  app.require_subcommand(0, 1);
  std::vector<std::string> first_examples;
  for (const Command& command : commands) {
    CLI::App& inner = *app.add_subcommand(command.name, command.help);
    for (const Option& option : command.options) add_option(inner, option);
    if (command.examples.empty()) continue;
    inner.footer(examples_text(command.examples));
    first_examples.push_back(command.examples.front());
  }
  app.footer(examples_text(first_examples) +
             "\n\n`consensim COMMAND --help` lists a command's options.");
  try {
    app.parse(count, arguments);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return nullptr;
  } catch (const CLI::ParseError& error) {
    throw InputError("", std::string(error.what()) + "; see --help");
  }
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) return &command;
  }
  std::cerr << app.help() << '\n';
  throw InputError("", "name a command");
}

}  // namespace consensim::cli
