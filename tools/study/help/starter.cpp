#include <cerrno>
#include <cstdio>
#include <system_error>

#include <fmt/format.h>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/study/help/reference.hpp>
#include <consensim/study/store/file.hpp>

namespace consensim {
namespace {

namespace fs = std::filesystem;

// Everything after the line that names the schema.
constexpr const char* starter_body = R"(  "name": "My first comparison",

  // Each trial draws a new graph, new data and new delays; the seed decides them all.
  "seed": 1,
  "trials": 5,

  // The graph. For your own: {"type": "file", "path": "backbone.graphml", "latency": "distance"}
  "topology": {"type": "random", "nodes": 20, "density": 0.2},

  // The nodes' costs. For your own data: "data": {"type": "file", "path": "rows.csv"}
  "problem": {
    "type": "least_squares",
    "data": {"type": "synthetic", "dimension": 5, "samples": 10}
  },

  // What a message takes: a fixed latency, its bits at this bandwidth, and a random delay.
  "network": {
    "latency": "5ms",
    "bandwidth": "1Mbps",
    "delay": {"type": "exponential", "mean": "2ms"}
  },

  // The methods to compare. A parameter that is left out, or set to "tune", is searched for.
  "algorithms": [
    {"type": "admm", "penalty": 2},
    {"type": "coca", "penalty": 2, "threshold": {"type": "geometric", "initial": 1, "ratio": 0.8}},
    {"type": "extra"},
    {"type": "walk_admm"}
  ],

  // Compare every cost on runs that are tuned for that cost.
  "tune": {"objective": "each"},

  // To repeat everything for several values of any key, remove the slashes from this line:
  // "sweep": {"network.delay.mean": ["1ms", "10ms", "100ms"]},

  // A run has converged once its error is this small.
  "stop": {"error": 1e-8}
}
)";

bool is_taken(const fs::path& path) { return fs::exists(fs::symlink_status(path)); }

// Fails rather than replace a file that appeared a moment ago.
void write_new(const fs::path& path, const std::string& text) {
  std::FILE* file = std::fopen(path.c_str(), "wx");
  const bool written = file != nullptr && std::fputs(text.c_str(), file) >= 0;
  if (file != nullptr && std::fclose(file) == 0 && written) return;
  const int cause = errno;
  if (file != nullptr) fs::remove(path);
  throw std::system_error(cause, std::generic_category(), "cannot write " + path.string());
}

// Scenarios in one folder share a schema as long as it says the same.
fs::path write_schema(const fs::path& folder, const std::string& text) {
  fs::path path = folder / "consensim.schema.json";
  for (int number = 2; is_taken(path); ++number) {
    if (fs::is_regular_file(path) && File(path, File::Access::read).read_all() == text) return path;
    path = folder / fmt::format("consensim-{}.schema.json", number);
  }
  write_new(path, text);
  return path;
}

}  // namespace

fs::path write_starter(const fs::path& file, const Catalogue& catalogue) {
  if (!file.has_filename() || fs::is_directory(file)) {
    throw InputError(file,
                     "this is a folder; name a file, such as " + (file / "scenario.json").string());
  }
  if (file.has_parent_path()) fs::create_directories(file.parent_path());
  if (is_taken(file)) throw InputError(file, "this file exists already; give another name");
  fs::path schema = write_schema(file.parent_path(), to_pretty_json(scenario_schema(catalogue)));
  write_new(file,
            fmt::format("// Try it with `consensim run` and this file's name. `consensim list` "
                        "shows what else can go here.\n{{\n  \"$schema\": \"./{}\",\n{}",
                        schema.filename().string(), starter_body));
  return schema;
}

}  // namespace consensim
