#include <algorithm>
#include <bit>

#include <consensim/core/settings/json.hpp>
#include <consensim/study/run/task_log.hpp>

namespace consensim {
namespace {

// In seconds. A quicker search is not worth the disk, and a kill loses no more than this of one.
constexpr double worth_keeping = 5;
constexpr double between_forecasts = 0.5;
// A run cannot pause, so it gives way only while it has done less than this share of its work.
constexpr double share_to_give_up = 0.1;

// The logbook keeps a pilot, and the wall time that it took, in the fields of a run's record.
RunRecord as_record(const Pilot& pilot, double seconds) {
  return {.result = {.status = pilot.status,
                     .last = {.error = pilot.first_error},
                     .trace = pilot.curve},
          .tuning = {.finished = !pilot.cut},
          .tuned = {{"effort", pilot.effort}, {"seconds", seconds}}};
}

Pilot pilot_in(const RunRecord& record) {
  return {record.result.status, !record.tuning.finished, record.result.last.error,
          record.result.trace, record.tuned.front().value};
}

double seconds_in(const RunRecord& record) { return record.tuned.back().value; }

}  // namespace

TaskLog::TaskLog(const Plan& plan, const Task& task, const TaskContext& context, Forecast& forecast,
                 std::function<RunRecord(std::size_t)> describe)
    : plan_(plan),
      task_(task),
      context_(context),
      forecast_(forecast),
      describe_(std::move(describe)),
      chain_(search_key(plan, task)) {}

Pilot TaskLog::pilot(const Value& settings, Fidelity fidelity, const std::function<Pilot()>& run) {
  chain_ = combine({chain_, digest_of(to_json(settings))});
  ++pilots_;
  const auto kept = context_.logbook != nullptr ? context_.logbook->find(chain_) : std::nullopt;
  Pilot pilot;
  double seconds = 0;
  if (kept) {
    pilot = pilot_in(*kept);
    seconds = seconds_in(*kept);
    replayed_ += seconds;
  } else {
    if (context_.gives_way && context_.gives_way(new_work_)) throw Paused();
    if (context_.tuning) context_.tuning(plan_.scenario.index_of(task_.front()), pilots_);
    const WallClock::time_point begun = WallClock::now();
    pilot = run();
    seconds = seconds_since(begun);
    new_work_ += seconds;
    if (context_.logbook != nullptr) {
      unwritten_ += make_entry(chain_, as_record(pilot, seconds), false);
    }
  }
  iterations_ += pilot.length();
  if (fidelity == Fidelity::exact && !pilot.broke()) run_rate_ = seconds / pilot.length();
  // A pilot that failed is run again, and if it then ends otherwise, no later one is replayed.
  chain_ = combine(
      {chain_,
       {static_cast<std::uint64_t>(pilot.status), std::bit_cast<std::uint64_t>(pilot.effort)}});
  note(settings, pilot, fidelity);
  if (!kept && is_due()) announce();
  if (spent() > worth_keeping) flush();
  return pilot;
}

void TaskLog::end_search() {
  search_ = spent();
  if (is_due()) announce();
}

bool TaskLog::follow(const Value& settings, const Pilot& so_far) {
  if (!is_due()) return false;
  new_work_ = seconds_since(start_);
  run_rate_ = new_work_ / so_far.length();
  note(settings, so_far, Fidelity::exact);
  announce();
  // Only in its first turn, since that is enough for a forecast.
  return context_.is_first_turn && forecast_.has_leader() &&
         so_far.length() < share_to_give_up * forecast_.iterations() && context_.gives_way &&
         context_.gives_way(new_work_);
}

void TaskLog::time_run(double seconds_per_iteration) {
  run_rate_ = seconds_per_iteration;
  if (is_due()) announce();
}

void TaskLog::note(const Value& settings, const Pilot& pilot, Fidelity fidelity) {
  if (!context_.expect) return;
  for (const std::size_t objective : forecast_.add(settings, pilot, fidelity)) {
    changed_.insert(objective);
  }
}

// With no logbook to write to, a forecast is cheap enough to make every time.
bool TaskLog::is_due() const {
  return context_.logbook == nullptr || seconds_since(announced_) >= between_forecasts;
}

void TaskLog::announce() {
  announced_ = WallClock::now();
  write_forecasts();
  if (!context_.expect || !forecast_.has_leader() || !forecast_.knows_length()) return;
  // The real run may be any number of times slower than one on a surrogate.
  if (run_rate_ == 0) return;
  TaskSeconds expected{.search = search_, .spent = spent()};
  expected.runs = run_rate_ * forecast_.iterations() * static_cast<double>(forecast_.distinct());
  if (pilots_ > 0 && search_ == 0) {
    expected.search = spent() * (1 + forecast_.iterations_left_of_search() / iterations_);
  }
  context_.expect(expected);
}

void TaskLog::write_forecasts() {
  if (context_.logbook == nullptr) return;
  std::string entries;
  for (const std::int64_t run : task_) {
    const RunIndex index = plan_.scenario.index_of(run);
    // The pilots' times are not those of the task's other networks.
    if (index.point != plan_.scenario.index_of(task_.front()).point) break;
    if (index.trial == 0 && changed_.contains(index.objective)) {
      entries += make_entry(plan_.keys[run], describe_(index.objective), false);
    }
  }
  changed_.clear();
  context_.logbook->append(entries);
}

void TaskLog::flush() {
  write_forecasts();
  if (context_.logbook != nullptr) context_.logbook->append(std::exchange(unwritten_, ""));
}

TaskSeconds TaskLog::seconds() const { return {search_, spent() - search_, spent()}; }

}  // namespace consensim
