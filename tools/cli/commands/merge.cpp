#include <consensim/study/cluster/shards.hpp>

#include "display/present_results.hpp"

namespace consensim::cli {
namespace {

struct MergeArguments {
  std::vector<std::string> folders;
  std::string out;
  Presentation presentation;
};

int merge(const MergeArguments& arguments, const Context& context) {
  const Shards shards({arguments.folders.begin(), arguments.folders.end()});
  const Scenario scenario(shards.scenario_file(), context.catalogue);
  if (scenario.runs() != std::ssize(shards.keys())) {
    throw InputError(shards.scenario_file(), "this was changed after the shard was run");
  }
  ResultFolder folder(arguments.out);
  shards.copy_runs(folder.journal());
  return present_results(scenario, write_results(scenario, shards.keys(), folder), folder.path(),
                         arguments.presentation);
}

}  // namespace

Command merge_command() {
  const auto arguments = std::make_shared<MergeArguments>();
  return {.name = "merge",
          .help = "Join the shards of a study into its results",
          .examples = {"merge results/study-shard-* --out results/study"},
          .options = {{"DIR", &arguments->folders, "", "The folders of all the shards", true},
                      {"-o,--out", &arguments->out, "DIR", "Where results go", true},
                      arguments->presentation.quiet_option(),
                      arguments->presentation.verbose_option(),
                      arguments->presentation.report_option()},
          .action = [arguments](const Context& context) { return merge(*arguments, context); }};
}

}  // namespace consensim::cli
