// Helpers that come late, or have gone to sleep, neither lose a share of the work nor repeat one.
#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

#include <doctest/doctest.h>

#include <consensim/core/limits.hpp>
#include <consensim/sim/nodes/standby.hpp>

#include "support/files.hpp"

namespace consensim::testing {
namespace {

TEST_CASE("a pass is over once it returns, and only the wanted helpers have taken part") {
  Standby standby(3);
  int faults = 0;
  for (int pass = 0; pass < 2000; ++pass) {
    const int wanted = pass % 4;
    std::vector<int> done(1000);
    std::atomic<std::size_t> next = 0;
    std::atomic<int> unwanted = 0;
    const auto task = [&](int helper) {
      unwanted += helper >= wanted ? 1 : 0;
      for (std::size_t item = next++; item < done.size(); item = next++) ++done[item];
    };
    standby.run(task, wanted);
    faults += unwanted + (done == std::vector(done.size(), 1) ? 0 : 1);
  }
  CHECK(faults == 0);
}

TEST_CASE("a helper comes back after a long pause, and is waited for however long it takes") {
  if (limits::cores() < 2) return report_skip("it needs two cores");
  const auto pause = [] { std::this_thread::sleep_for(std::chrono::milliseconds(50)); };
  Standby standby(1);
  for (int pass = 0; pass < 2; ++pass, pause()) {
    std::atomic<bool> begun = false;
    bool finished = false;
    const auto task = [&](int helper) {
      if (helper == Standby::caller) return begun.wait(false);
      begun = true;
      begun.notify_one();
      pause();
      finished = true;
    };
    standby.run(task, 1);
    CHECK(finished);
  }
}

}  // namespace
}  // namespace consensim::testing
