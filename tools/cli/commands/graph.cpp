#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>

#include <fmt/format.h>

#include <consensim/core/data/input_file.hpp>
#include <consensim/study/help/graph_summary.hpp>
#include <consensim/topologies/files/export.hpp>

#include "command.hpp"
#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

struct GraphArguments {
  std::string file;
  std::string format;
  std::string component;
  std::vector<std::string> overrides;
  std::string graphml;
  std::string dot;
};

void check_outputs(const GraphArguments& arguments) {
  for (const std::string& output : {arguments.graphml, arguments.dot}) {
    std::error_code absent;
    if (std::filesystem::equivalent(output, arguments.file, absent)) {
      throw InputError(output, "this is the file being read; export to another");
    }
  }
  if (!arguments.dot.empty() && arguments.dot == arguments.graphml) {
    throw InputError(arguments.dot, "--graphml and --dot each need a file of their own");
  }
}

void export_to(const std::string& path, const Topology& topology,
               void (*write)(const Topology&, std::ostream&)) {
  if (path.empty()) return;
  std::ofstream out(path);
  if (out) {
    write(topology, out);
    out.close();
  }
  if (!out) throw std::system_error(errno, std::generic_category(), "cannot write " + path);
  print_status("Wrote " + path);
}

int show_graph(const GraphArguments& arguments, const Context& context) {
  check_outputs(arguments);
  std::vector<std::string> overrides = arguments.overrides;
  if (!arguments.format.empty()) overrides.push_back("topology.format=" + arguments.format);
  if (!arguments.component.empty()) {
    overrides.push_back("topology.component=" + arguments.component);
  }
  Notes notes;
  const LoadedGraph graph = load_graph(arguments.file, context.catalogue, overrides, notes);
  const Notes readings = take_readings(notes);
  for (const std::string& note : notes) print_warning(note);
  for (const std::string& reading : readings) print_line(fmt::format("{:<24}{}", "read", reading));
  export_to(arguments.graphml, *graph.topology, write_graphml);
  export_to(arguments.dot, *graph.topology, write_dot);
  print_summary(graph, std::cout);
  return exit_status::success;
}

}  // namespace

Command graph_command() {
  const auto arguments = std::make_shared<GraphArguments>();
  Option set = set_option(arguments->overrides);
  set.help += ". With a graph file, PATH is a key of its topology";
  return {
      .name = "graph",
      .help = "Show the size, degrees, diameter and Laplacian spectrum of a graph; export it",
      .examples = {"graph study.json --dot study.dot", "graph links.csv --set header=true",
                   "graph backbone.gml --component largest --set latency=distance",
                   "graph rtt.csv --set type=latency_matrix --set unit=ms"},
      .options = {{"FILE", &arguments->file, "", "A graph file, or a scenario", true},
                  {"--format", &arguments->format, "NAME",
                   "The graph file's format, where its content does not tell"},
                  {"--component", &arguments->component, "largest",
                   "Keep the largest component of a graph that is not connected"},
                  set,
                  {"--graphml", &arguments->graphml, "OUT", "Write the graph as GraphML"},
                  {"--dot", &arguments->dot, "OUT", "Write the graph for Graphviz"}},
      .action = [arguments](const Context& context) { return show_graph(*arguments, context); }};
}

}  // namespace consensim::cli
