#include <mutex>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/activity.hpp>

namespace consensim {
namespace {

std::mutex activities_mutex;
std::vector<const Activity*> activities;

}  // namespace

Activity::Activity(std::string what) : what_(std::move(what)) {
  const std::scoped_lock lock(activities_mutex);
  activities.push_back(this);
}

Activity::~Activity() {
  const std::scoped_lock lock(activities_mutex);
  std::erase(activities, this);
}

void Activity::report(std::string detail) {
  const std::scoped_lock lock(activities_mutex);
  detail_ = std::move(detail);
}

std::vector<std::string> Activity::older_than(std::chrono::milliseconds age) {
  const std::scoped_lock lock(activities_mutex);
  std::vector<std::string> lines;
  for (const Activity* activity : activities) {
    const auto taken = std::chrono::steady_clock::now() - activity->start_;
    if (taken < age) continue;
    lines.push_back(fmt::format("{}{}{} ({} s)", activity->what_,
                                activity->detail_.empty() ? "" : ": ", activity->detail_,
                                taken / std::chrono::seconds(1)));
  }
  return lines;
}

}  // namespace consensim
