// However a study is divided or cut short, its results are the same bytes.
#include <csignal>
#include <thread>

#include <doctest/doctest.h>

#include <consensim/core/numbers/random.hpp>

#include "program.hpp"
#include "support/refusal.hpp"
#include "support/results.hpp"

namespace consensim::testing {
namespace {

namespace fs = std::filesystem;

constexpr const char* study = R"({
  "trials": 8,
  "topology": {"type": "random", "nodes": 8, "density": 0.5},
  "problem": {"type": "least_squares", "data": {"type": "synthetic", "dimension": 2, "samples": 4}},
  "algorithms": ["admm", {"type": "walk_admm", "penalty": 8}, {"type": "extra", "step_size": 0.05}],
  "stop": {"error": 1e-6, "iterations": 2000},
  "record": {"estimates": true, "transmissions": 50, "points": 20},
  "sweep": {"network.delay": [{"type": "empirical", "path": "delays.txt", "unit": "ms"}, "2ms"],
            "network.sync": ["barrier", "local"]}
})";

Words run_into(const std::string& folder, const Words& more = {}) {
  Words words{"run", "study.json", "--no-report", "--out", folder};
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

struct LongStudy : Shell {
  LongStudy() {
    scratch.write("study.json", study);
    scratch.write("delays.txt", "1\n2\n8\n");
    succeed(run_into("plain", {"--jobs", "1"}));
  }

  void check_same(const std::string& folder) const { check_same_results(at("plain"), at(folder)); }
  std::uintmax_t journal_size(const std::string& folder) const {
    const fs::path journal = at(folder) / "journal.bin";
    return fs::exists(journal) ? fs::file_size(journal) : 0;
  }
  void wait_for_journal(const Process& process, const std::string& folder,
                        std::uintmax_t size) const {
    while (process.running() && journal_size(folder) < size) {
      std::this_thread::sleep_for(std::chrono::microseconds(50));
    }
  }
};

TEST_CASE_FIXTURE(LongStudy, "threads and engines change no byte") {
  for (const char* jobs : {"2", "7"}) {
    succeed(run_into(jobs, {"--jobs", jobs}));
    check_same(jobs);
  }
  succeed(run_into("events", {"--engine", "events"}));
  check_same("events");
}

TEST_CASE_FIXTURE(LongStudy, "merged shards change no byte, and need no input file") {
  const Words merge{"merge", "c", "a", "b", "--no-report", "--out", "merged"};
  succeed(run_into("a", {"--shard", "1/3"}));
  const Ended early = consensim({"merge", "a", "--out", "merged"});
  CHECK(early.status == 2);
  check_mentions(early.err, {"64 of 96 runs are missing", "shard 2/3", "3/3"});
  CHECK_FALSE(fs::exists(at("merged")));

  succeed(run_into("b", {"--shard", "2/3"}));
  succeed(run_into("c", {"--shard", "3/3", "--set", "seed=2"}));
  check_mentions(consensim(merge).err, {"its scenario is not"});
  succeed(run_into("c", {"--shard", "0/3"}));
  scratch.write("delays.txt", "5\n");
  succeed(merge);
  check_same("merged");

  succeed(run_into("c", {"--shard", "0/3"}));
  check_mentions(consensim(merge).err, {"other input files"});
  check_mentions(consensim({"merge", "plain", "--out", "merged"}).err, {"--shard"});
}

TEST_CASE_FIXTURE(LongStudy, "a study that is killed at a random moment resumes") {
  Random random(Stream(1));
  for (const char* folder : {"a", "b", "c", "d"}) {
    Process process(scratch.path(), run_into(folder));
    wait_for_journal(process, folder, random.below(journal_size("plain")));
    process.signal(SIGKILL);
    process.wait();
    succeed(run_into(folder));
    check_same(folder);
    CHECK(journal_size(folder) == journal_size("plain"));  // so no run was kept twice
  }
}

TEST_CASE_FIXTURE(LongStudy, "Ctrl-C ends an endless run, and meanwhile the folder is locked") {
  Process endless(scratch.path(),
                  run_into("a", {"--set", R"(stop={"error": 0, "iterations": 1e15})"}));
  wait_for_journal(endless, "a", 1);
  const Ended second = consensim(run_into("a"));
  CHECK(second.status == 2);
  check_mentions(second.err, {"another consensim"});
  endless.signal(SIGINT);
  CHECK(endless.wait().status == 130);
  succeed(run_into("a"));
  check_same("a");
}

TEST_CASE_FIXTURE(LongStudy, "a study that meets its time limit again and again ends the same") {
  for (int limit = 1; !fs::exists(at("a") / "runs.csv"); limit *= 2) {
    succeed(run_into("a", {"--time-limit", std::to_string(limit) + "ms"}));
  }
  check_same("a");
  CHECK(consensim(run_into("a", {"--time-limit", "60"})).status == 2);
}

TEST_CASE_FIXTURE(LongStudy, "the time limit ends endless runs, with a table that says so") {
  const Words endless{"--jobs",
                      "3",
                      "--set",
                      "sweep=null",
                      "--set",
                      R"(stop={"error": 0, "iterations": 1e15})",
                      "--set",
                      R"(algorithms=[{"type": "dgd", "step_size": 0.01},
                                     {"type": "dgd", "label": "long", "step_size": 0.02}])"};
  Ended ended;
  for (int limit = 600;
       ended.out.find("long") == std::string::npos || ended.out.find("dgd") == std::string::npos;
       limit *= 2) {
    Words words = endless;
    words.insert(words.end(), {"--time-limit", std::to_string(limit) + "ms"});
    ended = succeed(run_into("a", words));
  }
  check_mentions(ended.out, {"under_way", "cannot be ranked", "0 of 16 runs"});
  CHECK(ended.out.find('?') == std::string::npos);
  check_mentions(ended.err, {"the time limit", "16 runs still to do"});
  CHECK_FALSE(fs::exists(at("a") / "runs.csv"));
}

TEST_CASE_FIXTURE(LongStudy, "report prints the table, and check a running time") {
  check_mentions(consensim({"report", "plain"}).out,
                 {"walk_admm leads", "network.sync = local", "All runs converged"});
  check_mentions(succeed({"check", "study.json"}).out, {"it may take about"});
}

TEST_CASE_FIXTURE(LongStudy, "a write that fails loses nothing") {
  const Words little_room{"sh", "-c", "ulimit -f 40 && exec \"$@\"", "sh"};
  const Ended cut = consensim(run_into("a"), little_room);
  CHECK(cut.status == 1);
  check_mentions(cut.err, {"cannot write", "journal.bin"});
  check_mentions(succeed(run_into("a")).err, {"Reusing"});
  check_same("a");

  CHECK(consensim(run_into("a", {"--set", "trials=7"}), little_room).status == 1);
  check_same("a");
}

TEST_SUITE_BEGIN("mpi");

bool has_mpi() {
  if (fs::exists(CONSENSIM_MPIRUN)) return true;
  report_skip("needs MPI");
  return false;
}

// On this machine alone. The settings are Open MPI's, for versions 4 and 5, and other launchers
// pass over them. MPI does not free all its memory, which is not ours to report.
Words mpirun(const Words& wrapper = {}) {
  Words words{"env",
              "ASAN_OPTIONS=detect_leaks=0",
              "OMPI_ALLOW_RUN_AS_ROOT=1",
              "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
              "OMPI_MCA_rmaps_base_oversubscribe=1",
              "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe",
              "OMPI_MCA_pml=ob1",
              "OMPI_MCA_btl=self,vader",
              "OMPI_MCA_oob_tcp_if_include=lo",
              "OMPI_MCA_odls_base_sigkill_timeout=0",
              "UCX_TLS=self,sm",
              CONSENSIM_MPIRUN,
              "-n",
              "3"};
  words.insert(words.end(), wrapper.begin(), wrapper.end());
  return words;
}

// Each rank runs a shell script, in which "$@" is the program with its arguments.
Words mpirun_script(const std::string& script) {
  return mpirun({"sh", "-ec", "rank=${OMPI_COMM_WORLD_RANK:-$PMI_RANK}; " + script, "sh"});
}

TEST_CASE_FIXTURE(LongStudy, "MPI ranks change no byte, and refuse bad input once") {
  if (!has_mpi()) return;
  check_mentions(succeed(run_into("ranks"), mpirun()).err, {"the other ranks"});
  check_same("ranks");

  const Ended refused = consensim(run_into("none", {"--set", "trails=1"}), mpirun());
  CHECK(refused.status == 2);
  check_mentions(refused.err, {"did you mean"});
  CHECK(refused.err.find("did you mean") == refused.err.rfind("did you mean"));
}

TEST_CASE_FIXTURE(LongStudy, "under MPI, each rank may run a shard of its own") {
  if (!has_mpi()) return;
  succeed({"run", "study.json"}, mpirun_script(R"("$@" --shard $rank/3 --out part$rank)"));
  succeed({"merge", "part0", "part1", "part2", "--no-report", "--out", "merged"});
  check_same("merged");
}

TEST_CASE_FIXTURE(LongStudy, "under MPI, a script may call the program twice with --no-mpi") {
  if (!has_mpi()) return;
  succeed({"run", "study.json", "--no-report", "--no-mpi"},
          mpirun_script(R"("$@" --out a$rank --set trials=1; "$@" --out a$rank)"));
  for (const char* folder : {"a0", "a1", "a2"}) check_same(folder);
}

TEST_CASE_FIXTURE(LongStudy, "MPI ranks that the launcher counts otherwise are refused") {
  if (!has_mpi()) return;
  const Ended refused = consensim(run_into("none"), mpirun({"env", "OMPI_COMM_WORLD_SIZE=5"}));
  CHECK(refused.status == 2);
  check_mentions(refused.err, {"the launcher started 5 processes", "sees 3", "MPI_CXX_COMPILER"});
  CHECK_FALSE(fs::exists(at("none")));
}

TEST_CASE_FIXTURE(LongStudy, "MPI ranks for which memory has no room sit the study out") {
  if (!has_mpi()) return;
  // As if they were the last of a thousand million ranks on this machine.
  const Words crowd{"env", "OMPI_COMM_WORLD_LOCAL_SIZE=1000000000", "MPI_LOCALNRANKS=1000000000",
                    "OMPI_COMM_WORLD_LOCAL_RANK=999999999", "MPI_LOCALRANKID=999999999"};
  check_mentions(succeed(run_into("crowd"), mpirun(crowd)).err,
                 {"on this machine, as memory holds no more", "Rank 0 did 96 runs"});
  check_same("crowd");
}

TEST_SUITE_END();

}  // namespace
}  // namespace consensim::testing
