// consensim._native: a study that one thread runs while another watches, and the command.
#include <chrono>
#include <mutex>
#include <optional>
#include <system_error>

#include <fmt/format.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>
#include <unistd.h>

#include <consensim/api/admit.hpp>
#include <consensim/core/activity.hpp>
#include <consensim/core/folder_format.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/report/page_data.hpp>
#include <consensim/report/report.hpp>
#include <consensim/study/output/amounts.hpp>
#include <consensim/study/output/unfinished.hpp>
#include <consensim/study/study.hpp>
#include <consensim/topologies/files/tables/edge_lists/end_names.hpp>

#include "display/present_results.hpp"
#include "display/terminal.hpp"
#include "nodes.hpp"
#include "python_plugins.hpp"

namespace consensim::python {
namespace {

namespace fs = std::filesystem;

Notes admit_all(nb::handle additions, Catalogue& catalogue, const StopFlag& stop) {
  Registry registry;
  for (const nb::handle addition : additions) {
    if (nb::hasattr(addition, "rule")) {
      registry.add(method_of(addition, stop));
      continue;
    }
    registry.add(cost_of(addition));
    catalogue.fingerprint += text_of(addition.attr("fingerprint")());
  }
  return admit(registry, catalogue);
}

// Lets go of Python's lock. Python ends a thread that wants it back after the script has ended, by
// an unwinding that would abort the process here. Such a thread sleeps instead.
class Unlocked {
 public:
  Unlocked() = default;
  ~Unlocked() {
    try {
      PyEval_RestoreThread(state_);
    } catch (...) {
      while (true) pause();
    }
  }
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

// A result folder, locked until it is released and no job writes to it any more.
struct Claim {
  explicit Claim(const fs::path& path) : folder(std::make_shared<ResultFolder>(path)) {}

  std::shared_ptr<ResultFolder> folder;
};

class Job {
 public:
  Job(const std::vector<fs::path>& libraries, nb::handle additions)
      : catalogue_(load_plugins({libraries.begin(), libraries.end()}, notes_)) {
    add_notes(notes_, admit_all(additions, catalogue_, stop_));
  }

  // Reads the input, from a file or from JSON text, and returns warnings.
  Notes check(const std::optional<fs::path>& file, const std::string& json) {
    study_.emplace(file ? Scenario(*file, catalogue_) : Scenario("", parse_json(json), catalogue_),
                   catalogue_);
    add_notes(notes_, study_->check());
    return notes_;
  }

  // Counts from now: seconds, or text with a unit.
  void limit_time(const std::string& json) {
    Value limit = parse_json(json);
    if (limit.is_number()) limit = fmt::format("{:.9f}s", limit.number());
    limit = resolve(limit, types::positive_duration(), "time_limit");
    deadline_ = deadline_in(static_cast<double>(Settings(limit).duration()) / 1e9);
  }
  bool was_stopped() const { return was_stopped_; }

  // Returns the warnings of the runs, and a sentence if any failed or the time limit came first.
  Notes run(const Claim& claim, int jobs) {
    resolve(jobs, types::integer(1, 4096), "jobs");
    if (*stop_) throw Interrupted();
    const std::shared_ptr<ResultFolder> folder = claim.folder;
    const Unlocked unlocked;
    Workers workers{.jobs = jobs, .deadline = deadline_};
    workers.progress = [&](const RunCounts& counts) {
      const std::scoped_lock lock(mutex_);
      counts_ = cli::as_shown(counts, study_->scenario());
      tuning_.clear();
    };
    workers.tuning = [&](RunIndex index, std::int64_t count) {
      const std::scoped_lock lock(mutex_);
      tuning_ =
          fmt::format("; tuning {}, try {}", study_->scenario().labels()[index.algorithm], count);
    };
    const RunCounts counts = study_->run(*folder, workers, *stop_);
    was_stopped_ = !counts.complete();
    if (was_stopped_) {
      const PartialResults partial = write_unfinished(folder->path(), catalogue_).value();
      if (report_available() && partial.finished + partial.forecasts > 0) {
        write_report(folder->path(), partial.folder);
      }
      return {cli::stopped_text(cli::as_shown(counts, study_->scenario()))};
    }
    const Outcome outcome = study_->write(*folder);
    if (report_available()) write_report(folder->path());
    Notes notes = cli::warnings_of(study_->scenario(), outcome);
    if (outcome.failed > 0) notes.push_back(cli::failure_of(study_->scenario(), outcome));
    return notes;
  }

  // These two may be called from another thread.
  void stop() { *stop_ = true; }
  std::string progress() {
    const std::scoped_lock lock(mutex_);
    if (!counts_) {
      const std::vector<std::string> slow = Activity::older_than(std::chrono::milliseconds(200));
      return slow.empty() ? "Checking the study" : slow.back().substr(0, slow.back().rfind(" ("));
    }
    const std::string reused =
        counts_->reused > 0 ? fmt::format(", {} reused", counts_->reused) : "";
    const std::string left =
        counts_->seconds_left ? ", about " + cli::rough_duration(*counts_->seconds_left) + " left"
                              : "";
    return fmt::format("{} of {} runs{}{}{}", counts_->done, counts_->to_do, reused, left, tuning_);
  }

 private:
  std::shared_ptr<std::atomic<bool>> stop_ = std::make_shared<std::atomic<bool>>(false);
  Notes notes_;
  Catalogue catalogue_;
  std::optional<Study> study_;
  std::mutex mutex_;
  std::optional<RunCounts> counts_;
  std::string tuning_;
  Deadline deadline_;
  bool was_stopped_ = false;
};

// `load` takes the name of a Python file, and returns what it defines.
int run_command(std::vector<std::string> words, nb::handle load) {
  std::vector<char*> arguments;
  arguments.reserve(words.size());
  for (std::string& word : words) arguments.push_back(word.data());
  const StopFlag never_set = std::make_shared<std::atomic<bool>>(false);  // Ctrl-C ends the process
  const nb::gil_scoped_release unlocked;
  return cli::main(static_cast<int>(arguments.size()), arguments.data(),
                   [&](const std::string& file, Catalogue& catalogue) {
                     const nb::gil_scoped_acquire lock;
                     try {
                       return admit_all(load(fs::path(file)), catalogue, never_set);
                     } catch (const nb::python_error& error) {
                       throw InputError("", text_of(error.value()));
                     }
                   });
}

// Messages quote users' files, which need not be UTF-8.
void set_error(PyObject* type, const std::string& message) {
  PyErr_SetObject(
      type, nb::steal(PyUnicode_DecodeUTF8(message.data(), std::ssize(message), "replace")).ptr());
}

void translate(const std::exception_ptr& fault, void* input_error) {
  try {
    std::rethrow_exception(fault);
  } catch (const InputError& error) {
    set_error(static_cast<PyObject*>(input_error), error.what());
  } catch (const std::system_error& error) {
    set_error(PyExc_OSError, error.what());
  } catch (const Interrupted&) {
    PyErr_SetNone(PyExc_KeyboardInterrupt);
  }
}

void bind_module(nb::module_& module) {
  using nb::literals::operator""_a;
  const nb::call_guard<Unlocked> unlocked;
  module.attr("version") = CONSENSIM_RELEASE;
  PyObject* input_error = PyErr_NewExceptionWithDoc(
      "consensim.InputError", "Bad input, with its place and cause.", PyExc_ValueError, nullptr);
  module.attr("InputError") = nb::handle(input_error);
  nb::register_exception_translator(translate, input_error);

  bind_nodes(module);
  nb::class_<Claim>(module, "Claim")
      .def(nb::init<const fs::path&>())
      .def("withdraw", [](Claim& claim) { claim.folder->withdraw(); })
      .def("release", [](Claim& claim) { claim.folder.reset(); });
  nb::class_<Job>(module, "Job")
      .def(nb::init<const std::vector<fs::path>&, nb::handle>())
      .def("check", &Job::check, "file"_a.none(), "json"_a, unlocked)
      .def("run", &Job::run)
      .def("limit_time", &Job::limit_time)
      .def("was_stopped", &Job::was_stopped)
      .def("stop", &Job::stop)
      .def("progress", &Job::progress);
  module.def("run_command", [](const nb::list& words, nb::handle load) {
    std::vector<std::string> texts;
    for (const nb::handle word : words) texts.emplace_back(nb::bytes(word).c_str());
    return run_command(std::move(texts), load);
  });
  module.def("names_links", &names_links);
  module.def("default_jobs", &default_jobs);
  module.def("check_folder", &check_format);
  module.def("page_data", [](const fs::path& folder, const std::string& y, std::size_t points) {
    const std::string json = to_json(report::page_data(folder, {y, false, points}));
    return nb::bytes(json.data(), json.size());
  });
  module.def("amount_text", [](const std::string& cost, double amount) {
    return amount_text(cost_columns.at(cost_index(cost)), amount);
  });
  module.def("report_available", &report_available);
  module.def("write_report", [](const fs::path& folder) { write_report(folder); }, unlocked);
}

}  // namespace
}  // namespace consensim::python

NB_MODULE(_native, module) {
  // A study that was interrupted may still be winding down when Python exits.
  nanobind::set_leak_warnings(false);
  consensim::python::bind_module(module);
}
