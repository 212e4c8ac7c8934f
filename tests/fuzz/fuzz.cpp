// libFuzzer targets, one for each reader; the program's name chooses one. A reader may accept its
// input or throw an InputError. Anything else, or a result that breaks a promise, is a finding.
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <map>
#include <set>
#include <sstream>

#include <sys/mman.h>
#include <unistd.h>

#include <consensim/core/data/csv.hpp>
#include <consensim/core/data/dataset/dataset.hpp>
#include <consensim/core/data/formats/samples.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/topologies/files/files.hpp>
#include <consensim/topologies/plan.hpp>

using namespace consensim;

namespace {

using Target = std::function<void(const std::string& bytes)>;

void require(bool promise) {
  if (!promise) std::abort();
}

template <class Action>
void allow_refusal(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    require(*error.what() != '\0');
  }
}

// The readers take paths, so the input goes into a file in memory.
int input_file() {
  static const int file = memfd_create("input", 0);
  return file;
}

std::string input_path() { return "/proc/self/fd/" + std::to_string(input_file()); }

// Reads the input once with each set of keys.
Target with_keys(const std::vector<Parameter>& parameters, const std::vector<std::string>& key_sets,
                 void (*read)(const Settings&, Notes&)) {
  std::vector<Value> all;
  for (const std::string& keys : key_sets) {
    Value settings = parse_json("{" + keys + "}");
    settings.set("path", "input");
    if (!parameters.empty()) settings = resolve(settings, types::object(parameters));
    settings.set("path", input_path());
    if (settings.find("labels") != nullptr) settings.set("labels", input_path());
    if (Value* test = settings.find("test")) test->set("path", input_path());
    all.push_back(settings);
  }
  return [all, read](const std::string& bytes) {
    require(ftruncate(input_file(), 0) == 0);
    require(pwrite(input_file(), bytes.data(), bytes.size(), 0) == std::ssize(bytes));
    for (const Value& settings : all) {
      Notes notes;
      allow_refusal([&] { read(Settings(settings), notes); });
    }
  };
}

Target both(const Target& first, const Target& second) {
  return [=](const std::string& bytes) {
    first(bytes);
    second(bytes);
  };
}

void check_graph(const Blueprint& graph) {
  std::set<std::pair<NodeId, NodeId>> pairs;
  for (const auto [from, to] : graph.edges) {
    require(from != to && std::max(from, to) < graph.nodes);
    const bool swaps = !graph.directed && from > to;
    require(pairs.emplace(swaps ? to : from, swaps ? from : to).second);
  }
  require(graph.timings.empty() || graph.timings.size() == graph.edges.size());
  require(graph.weights.empty() || graph.weights.size() == graph.edges.size());
  require(graph.names.empty() || graph.names.size() == graph.nodes);
  require(graph.positions.empty() || graph.positions.size() == graph.nodes);
  for (const EdgeTiming& timing : graph.timings) {
    require(timing.latency.value_or(0) >= 0 && timing.latency_back.value_or(0) >= 0);
    require(timing.bandwidth.value_or(1) > 0);
  }
}

void read_graph(const Settings& settings, Notes& notes) {
  check_graph(read_graph_file(settings, notes).blueprint);
}

void read_node_table(const Settings& settings, Notes& notes) {
  allow_refusal([&] { check_graph(read_positions(settings, notes)); });
  check_graph(read_latency_matrix(settings, notes).blueprint);
}

Target graph_file(const std::string& format) {
  const std::string key = R"("format": ")" + format + "\", ";
  return with_keys(
      graph_file_declaration().parameters,
      {"", key + R"("latency": "distance")",
       key + R"("latency": {"attribute": "weight", "unit": "ms"})",
       key + R"("directed": true, "bandwidth": {"attribute": "weight", "unit": "Mbps"})"},
      read_graph);
}

void read_rows(const Settings& data, Notes& notes) {
  for (const Targets targets :
       {Targets::numbers, Targets::labels, Targets::classes, Targets::none}) {
    allow_refusal([&] {
      const Dataset dataset = read_dataset(data, targets, 2, notes).training;
      const SparseRows& rows = dataset.features;
      require(dataset.targets.size() == (targets == Targets::none ? 0 : rows.count()));
      require(std::ranges::all_of(rows.values(), [](double x) { return std::isfinite(x); }));
      for (const auto& held : split_rows(dataset, data["split"], 2, Stream()))
        require(!held.empty());
    });
  }
}

Target data_file(const std::string& first_keys, const std::string& second_keys) {
  return with_keys(data_file_declaration().parameters,
                   {first_keys, second_keys + R"(, "missing": "drop", "standardize": true,
                    "intercept": true, "split": {"type": "dirichlet", "alpha": 0.1})"},
                   read_rows);
}

void read_delays(const Settings& law, Notes& notes) {
  const std::vector<double> delays = read_samples(law, Quantity::duration, notes);
  require(!delays.empty() && std::ranges::min(delays) >= 0 && std::ranges::max(delays) < 0x1p63);
}

void read_settings(const std::string& bytes) {
  static const Type type =
      types::object({parameter("topology", topology_type(), "").optional(),
                     parameter("data", types::variant({data_file_declaration()}), "").optional(),
                     parameter("delay", distribution_type(Quantity::duration), "").optional()});
  const Value value = parse_json(decode_text(bytes, "input"));
  require(parse_json(to_pretty_json(value)) == value);
  const Value resolved = resolve(value, type);
  require(resolve(resolved, type) == resolved);
}

void read_units(const std::string& bytes) {
  allow_refusal([&] { require(parse_duration(bytes) >= 0); });
  require(parse_rate(bytes) > 0);
}

void read_any_text(const std::string& bytes) {
  const std::string text = decode_text(bytes, "input");
  require(text.find('\r') == std::string::npos && text.find('\0') == std::string::npos);
  // Behind the mark, anything but valid UTF-8 is refused.
  try {
    require(decode_text("\xef\xbb\xbf." + text + ".", "output") == "." + text + ".");
  } catch (const InputError&) {
    require(false);
  }
}

void read_records(const std::string& bytes) {
  std::istringstream written("1," + csv_text(bytes) + "\n");
  CsvReader back(written, "output");
  require(back.next() && text_of_cell(back.cells().at(1)) == bytes);
  std::istringstream in(bytes);
  for (CsvReader csv(in, "input"); csv.next();) require(!csv.cells().empty());
}

std::map<std::string, Target> targets() {
  return {
      {"csv", read_records},
      {"data_formats", data_file("", R"("labels": "input", "ignore": [0])")},
      {"dot", graph_file("dot")},
      {"graph_table",
       with_keys(
           graph_file_declaration().parameters,
           {"", R"("directed": true, "latency": {"attribute": "weight", "unit": "ms"})",
            R"("format": "matrix", "diagonal": false)", R"("format": "adjlist", "header": true)",
            R"("format": "two_rows", "separator": "markdown")",
            R"("format": "edgelist", "separator": "arrow")",
            R"("columns": [2, 0], "skip": {"first": 1, "last": 1}, "encoding": "GBK")"},
           read_graph)},
      {"gml", graph_file("gml")},
      {"graphml", graph_file("graphml")},
      {"libsvm", data_file("", R"("format": "libsvm", "ignore": [1])")},
      {"matrix_market", graph_file("mtx")},
      {"node_link", graph_file("json")},
      {"node_table", with_keys(latency_matrix_declaration().parameters,
                               {R"("unit": "ms")",
                                R"("unit": "s", "nearest": 1, "round_trip": true, "header": true)",
                                R"("unit": "ms", "columns": [0, 2, 1], "diagonal": false)"},
                               read_node_table)},
      {"samples", with_keys({}, {R"("unit": "ms")", R"("unit": "ms", "column": 1)"}, read_delays)},
      {"settings", read_settings},
      {"table",
       both(data_file("", R"("target": "y", "ignore": [0])"),
            data_file(R"("categories": "one_hot", "split": {"type": "column", "column": 0})",
                      R"("categories": "one_hot", "test": {"path": "input"})"))},
      {"variables", both(with_keys(graph_file_declaration().parameters, {""}, read_graph),
                         with_keys({}, {R"("unit": "ms", "variable": "X")"}, read_delays))},
      {"text", read_any_text},
      {"units", read_units},
      {"unpack", with_keys({}, {""}, [](const Settings& settings, Notes& /*notes*/) {
         require(read_text(settings["path"].text(), 1 << 20).size() <= 3 << 20);
       })}};
}

Target chosen;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer chooses these names
extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** arguments) {
  const std::string program = std::filesystem::path(**arguments).filename();
  chosen = targets().at(program.substr(program.find('_') + 1));
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  allow_refusal([&] { chosen(std::string(data, size)); });
  return 0;
}
// NOLINTEND(readability-identifier-naming)
