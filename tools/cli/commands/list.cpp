#include <cstdio>
#include <memory>

#include <consensim/core/error.hpp>
#include <consensim/study/help/reference.hpp>

#include "command.hpp"

namespace consensim::cli {
namespace {

struct ListArguments {
  std::string topic;
  bool markdown = false;
};

std::string listing(const ListArguments& arguments, const Catalogue& catalogue) {
  if (arguments.topic.empty()) {
    return arguments.markdown ? reference_markdown(catalogue) : list_overview(catalogue);
  }
  if (arguments.markdown) throw InputError("--markdown", "it prints everything; leave out KIND");
  return list_topic(catalogue, arguments.topic);
}

}  // namespace

Command list_command() {
  const auto arguments = std::make_shared<ListArguments>();
  return {.name = "list",
          .help = "Show what a scenario can name, with parameters",
          .examples = {"list", "list algorithms", "list coca", "list network.loss"},
          .options = {{"KIND", &arguments->topic, "",
                       "algorithms, topologies, problems, network, distributions, stop and so on, "
                       "or one name"},
                      {"--markdown", &arguments->markdown, "", "Print the whole reference page"}},
          .action = [arguments](const Context& context) {
            std::fputs(listing(*arguments, context.catalogue).c_str(), stdout);
            return exit_status::success;
          }};
}

}  // namespace consensim::cli
