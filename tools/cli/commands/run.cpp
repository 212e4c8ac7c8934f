#include <algorithm>
#include <limits>

#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/core/machine/launch.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/study/cluster/shards.hpp>
#include <consensim/study/study.hpp>

#include "display/present_results.hpp"
#include "display/progress.hpp"
#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

constexpr int unset = std::numeric_limits<int>::min();

struct RunArguments {
  std::string file;
  std::string out;
  int jobs = unset;
  std::vector<std::string> overrides;
  std::string engine = "auto";
  std::string shard;
  std::string time_limit;
  bool no_mpi = false;
  Presentation presentation;
};

Scenario scenario_of(const RunArguments& arguments, const Context& context) {
  return {arguments.file, context.catalogue, arguments.overrides};
}

Engine engine_of(const RunArguments& arguments) {
  const Value name = resolve(arguments.engine, types::choice({"auto", "events"}), "--engine");
  return name.text() == "events" ? Engine::events : Engine::automatic;
}

int jobs_of(const RunArguments& arguments) {
  if (arguments.jobs == unset) return default_jobs();
  resolve(arguments.jobs, types::integer(1, 4096), "--jobs");
  return arguments.jobs;
}

Deadline deadline_of(const RunArguments& arguments) {
  if (arguments.time_limit.empty()) return std::nullopt;
  const Value limit = resolve(arguments.time_limit, types::positive_duration(), "--time-limit");
  return deadline_in(static_cast<double>(Settings(limit).duration()) / 1e9);
}

std::filesystem::path folder_of(const RunArguments& arguments, Shard shard) {
  if (!arguments.out.empty()) return arguments.out;
  const std::string stem = std::filesystem::path(arguments.file).stem();
  return arguments.shard.empty() ? "results/" + stem
                                 : fmt::format("results/{}-shard-{}", stem, shard.index);
}

// Says why fewer runs will go on at once than were asked for.
void explain_jobs(const Plan& plan, const Workers& workers) {
  const int jobs = workers.jobs;
  const Launch launch = read_launch();
  if (launch.ranks > 1 && jobs > limits::cores()) {
    print_warning(
        fmt::format("--jobs is {}, but this process may use {}; have the launcher give "
                    "it more, as with `mpirun --bind-to none` or `srun --cpus-per-task`",
                    jobs, counted(limits::cores(), "core")));
  }
  const int wanted = jobs * launch.local_processes;
  const int fitting = affordable_jobs(plan, wanted);
  if (fitting == wanted) return;
  const int processes = launch.local_processes;
  // Ranks that get no job sit the study out. A process on its own cannot.
  if (fitting < processes && workers.cluster == nullptr) {
    print_warning(
        fmt::format("memory holds {} at once, but {} processes share this machine; "
                    "start fewer on each",
                    counted(fitting, "run"), processes));
    return;
  }
  print_status(fmt::format("Using {} of {}{}, as memory holds no more.", fitting,
                           counted(wanted, "job"), processes > 1 ? " on this machine" : ""));
}

RunCounts run_with_progress(Study& study, ResultFolder& folder, Workers workers, bool quiet,
                            std::atomic<bool>& interrupt) {
  if (quiet) return study.run(folder, workers, interrupt);
  explain_jobs(study.plan(), workers);
  ProgressDisplay display(
      {study.scenario(), study.plan().keys, folder.journal(), folder.logbook()});
  workers.progress = [&](const RunCounts& counts) {
    display.update(as_shown(counts, study.scenario()));
  };
  workers.tuning = [&](RunIndex index, std::int64_t count) {
    display.update_tuning(study.scenario().labels()[index.algorithm], count);
  };
  return study.run(folder, workers, interrupt);
}

int present_shard(const RunCounts& counts, const ResultFolder& folder,
                  const RunArguments& arguments) {
  if (!arguments.presentation.quiet) {
    print_line(fmt::format("Shard {} has its {} in {}; join the shards with `consensim merge`.",
                           arguments.shard, counted(counts.reused + counts.done, "run"),
                           folder.path().string()));
  }
  if (counts.failed == 0) return exit_status::success;
  print_error(fmt::format("{} failed; merging shows why", counted(counts.failed, "run")));
  return exit_status::failure;
}

int lead(const RunArguments& arguments, const Context& context, Cluster* cluster) {
  const bool sharded = !arguments.shard.empty();
  const bool quiet = arguments.presentation.quiet;
  const Workers workers{.jobs = jobs_of(arguments),
                        .shard = sharded ? parse_shard(arguments.shard) : Shard{},
                        .cluster = cluster,
                        .deadline = deadline_of(arguments)};
  std::optional<ActivityDisplay> activities;
  if (!quiet) activities.emplace();
  Study study(scenario_of(arguments, context), context.catalogue, engine_of(arguments));
  const Notes warnings = study.check();
  activities.reset();
  for (const std::string& note : warnings) {
    const bool in_heading = note == study.plan().caution && !quiet && !sharded;
    if (!in_heading) print_warning(note);
  }
  if (context.interrupt) throw Interrupted();

  ResultFolder folder(folder_of(arguments, workers.shard));
  if (sharded) mark_shard(study.plan(), workers.shard, false, folder);
  const RunCounts counts = as_shown(
      run_with_progress(study, folder, workers, quiet, context.interrupt), study.scenario());
  if (cluster != nullptr && !quiet) {
    print_status(fmt::format("Rank 0 did {}, and the other ranks {}.",
                             counted(counts.done - counts.done_elsewhere, "run"),
                             with_commas(counts.done_elsewhere)));
  }
  if (!counts.complete()) {
    return present_unfinished(counts, folder.path(), context.catalogue, arguments.presentation);
  }
  if (!sharded) {
    return present_results(study.scenario(), study.write(folder), folder.path(),
                           arguments.presentation);
  }
  mark_shard(study.plan(), workers.shard, true, folder);
  return present_shard(counts, folder, arguments);
}

int run(const RunArguments& arguments, const Context& context) {
  // Each process of a launcher may have been given a shard of its own.
  const bool alone = arguments.no_mpi || !arguments.shard.empty();
  const std::unique_ptr<Cluster> cluster = alone ? nullptr : Cluster::join();
  if (!cluster || cluster->leads()) return lead(arguments, context, cluster.get());

  std::optional<Study> study;
  Deadline deadline;
  try {
    deadline = deadline_of(arguments);
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the leader reports it
  }
  const auto prepare = [&]() -> const Plan& {
    return study.emplace(scenario_of(arguments, context), context.catalogue, engine_of(arguments))
        .plan();
  };
  work_for_leader(*cluster, prepare, std::max(arguments.jobs, 1), deadline, context.interrupt);
  context.interrupt = false;  // the leader reports whatever happened
  return exit_status::success;
}

}  // namespace

Command run_command() {
  const auto arguments = std::make_shared<RunArguments>();
  return {
      .name = "run",
      .help = "Run a scenario, print the comparison and write the results",
      .examples = {"run scenarios/quickstart.json",
                   "run study.json --set trials=20 --set network.delay.mean=10ms",
                   "run study.json --time-limit 60s", "run study.json --plugin nids.so",
                   "run study.json --shard 3/8 --out results/part-3"},
      .options = {{"FILE", &arguments->file, "", "The scenario", true},
                  {"-o,--out", &arguments->out, "DIR",
                   "Where results go; by default results/<file stem>. Runs kept there are reused"},
                  {"-j,--jobs", &arguments->jobs, "N",
                   "Threads; by default one for each core that it may use, or one under mpirun"},
                  set_option(arguments->overrides),
                  {"--time-limit", &arguments->time_limit, "TIME",
                   "Stop after this wall time, such as 60s, with provisional results"},
                  {"--engine", &arguments->engine, "auto|events",
                   "With events, every message is an event: slower, and the same results"},
                  {"--shard", &arguments->shard, "I/N",
                   "Run one of N parts, for merge to join; I counts from 1 or from 0"},
                  {"--no-mpi", &arguments->no_mpi, "",
                   "Under mpirun, work alone and leave MPI untouched, as --shard does"},
                  arguments->presentation.quiet_option(),
                  arguments->presentation.verbose_option(),
                  arguments->presentation.report_option()},
      .action = [arguments](const Context& context) { return run(*arguments, context); }};
}

}  // namespace consensim::cli
