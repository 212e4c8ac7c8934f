#include <algorithm>
#include <array>
#include <map>
#include <queue>
#include <set>
#include <tuple>

#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/study/output/detail_files.hpp>

namespace consensim {
namespace {

// Gives each span the first track that is free. Spans must come in the order of their starts.
class Tracks {
 public:
  int place(const Span& span) {
    for (; !busy_.empty() && busy_.top().first <= span.start; busy_.pop()) {
      free_.insert(busy_.top().second);
    }
    const int track = free_.empty() ? count_++ : free_.extract(free_.begin()).value();
    busy_.emplace(std::max(span.end, after(span.start, 1)), track);
    return track;
  }
  int count() const { return count_; }

 private:
  using Use = std::pair<Time, int>;
  std::priority_queue<Use, std::vector<Use>, std::greater<>> busy_;
  std::set<int> free_;
  int count_ = 0;
};

bool is_computing(const Span& span) {
  return span.kind == Span::Kind::compute || span.kind == Span::Kind::work;
}

std::string microseconds(Time time) { return fmt::format("{}.{:03}", time / 1000, time % 1000); }

class TraceWriter {
 public:
  explicit TraceWriter(const RunRecord& record) : record_(record) {}

  void add_node(NodeId node, std::vector<Span> spans) {
    std::ranges::sort(spans, {}, [](const Span& span) {
      return std::tie(span.start, span.receiver, span.iteration, span.kind, span.end, span.bits,
                      span.work.gradient_rows, span.work.solves, span.work.flops);
    });
    // Viewers give process and thread 0 meanings of their own, and want each thread's id unique.
    const std::int64_t process = std::int64_t{node} + 1;
    add_metadata(process, 0, "process_name", "name", "node " + record_.node_name(node));
    add_metadata(process, 0, "process_sort_index", "sort_index", node);
    for (const bool computing : {true, false}) {
      Tracks tracks;
      for (const Span& span : spans) {
        if (is_computing(span) != computing) continue;
        add_span(span, process, next_thread_ + tracks.place(span));
      }
      for (int i = 0; i < tracks.count(); ++i) {
        add_metadata(process, next_thread_++, "thread_name", "name",
                     computing ? "compute" : "send");
      }
    }
  }

  std::string text() const {
    return fmt::format("{{\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n{}\n]}}\n", events_);
  }

 private:
  void add(const std::string& event) { events_.append(events_.empty() ? "" : ",\n").append(event); }

  void add_metadata(std::int64_t process, std::int64_t thread, std::string_view kind,
                    std::string_view key, const Value& value) {
    add(fmt::format(R"({{"ph":"M","pid":{},"tid":{},"name":"{}","args":{{"{}":{}}}}})", process,
                    thread, kind, key, to_json(value)));
  }

  void add_span(const Span& span, std::int64_t process, std::int64_t thread) {
    static constexpr std::array kinds{"compute", "message", "beacon", "lost", "work"};
    const char* kind = kinds.at(static_cast<std::size_t>(span.kind));
    std::string title = kind;
    std::string details = fmt::format(R"("iteration":{})", span.iteration);
    for (const CostColumn& cost : cost_columns) {
      if (span.kind != Span::Kind::work || !cost.is_work()) continue;
      details += fmt::format(R"(,"{}":{})", cost.column, cost.of({.work = span.work}));
    }
    if (!is_computing(span)) {
      title += " to " + record_.node_name(span.receiver);
      details += fmt::format(R"(,"to":{},"bits":{})", span.receiver, span.bits);
    }
    add(fmt::format(
        R"({{"ph":"X","pid":{},"tid":{},"cat":"{}","name":{},"ts":{},"dur":{},"args":{{{}}}}})",
        process, thread, kind, to_json(title), microseconds(span.start),
        microseconds(span.end - span.start), details));
  }

  const RunRecord& record_;
  std::int64_t next_thread_ = 100'000'000;  // above every process
  std::string events_;
};

}  // namespace

std::string chrome_trace(const RunRecord& record) {
  std::map<NodeId, std::vector<Span>> by_node;
  for (const Span& span : record.result.timeline) by_node[span.node].push_back(span);
  TraceWriter writer(record);
  for (auto& [node, spans] : by_node) writer.add_node(node, std::move(spans));
  return writer.text();
}

}  // namespace consensim
