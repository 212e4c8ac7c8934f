// Each edge is a connection. This joins its two ends to the wires, the scheduler and the messages.
#include <consensim/sim/media/parts/pool.hpp>
#include <consensim/sim/media/tcp/sender.hpp>
#include <consensim/sim/media/tcp/tcp.hpp>

namespace consensim {
namespace {

class Tcp final : public Medium {
 public:
  Tcp(const MediumContext& context, const Ports& ports, const TcpRules& rules)
      : Medium(context),
        rules_(rules),
        wires_(context, ports, rules.queue),
        failures_(context.failures) {
    ends_.reserve(topology.links());
    for (const LinkId back : topology.reverse_links()) {
      const auto link = static_cast<LinkId>(ends_.size());
      const Time handshake =
          after(wires_.trip(link, tcp_header_bytes), wires_.trip(back, tcp_header_bytes));
      ends_.push_back({.sender = TcpSender(rules_, handshake),
                       .last = {.sender = topology.receiver(back), .link = link},
                       .back = back});
    }
  }

  void take(const Try& each, LinkSet links, std::span<Departure> /*departures*/) override {
    now_ = each.handed_over;
    links.for_each([&](LinkId link) {
      End& end = ends_[link];
      end.messages.push({each.on(link), end.sender.write(bytes_of(each.bits), now_)});
      end.broken ? give_up(end) : send_all(end);
    });
  }

  Time time_alone(NodeId /*sender*/, LinkId link, std::int64_t bits) const override {
    const std::int64_t bytes = bytes_of(bits);
    const std::int64_t headers = (bytes + segment_bytes - 1) / segment_bytes * tcp_header_bytes;
    return round_to_time(static_cast<double>(bytes + headers) * wires_.nanoseconds_a_byte(link));
  }

  void on_event(const Event& event) override {
    now_ = event.time;
    if (event.attempt == alarm) return ring(ends_[event.subject]);
    const std::uint32_t hop = event.attempt;
    Journey& journey = journeys_[event.subject];
    if (hop < wires_.way(journey.link).size()) {
      const Time head = wires_.cross(wires_.way(journey.link)[hop].queue, journey.train, now_);
      return go_on(event.subject, hop, head);
    }
    journeys_.release(event.subject);
    // A copy, since the reply may take its place.
    arrive(ends_[journey.link], Train(journey.train));
  }

 private:
  static constexpr std::uint32_t alarm = ~std::uint32_t{0};
  // Over four months of silence. Linux gives up after a quarter of an hour.
  static constexpr int most_timeouts = 100'000;

  struct Message {
    Try attempt;
    std::int64_t segments;  // it has arrived when so many have
  };

  // The end of a connection from which a link leaves.
  struct End {
    TcpSender sender;
    TcpReceiver receiver;
    Fifo<Message> messages;  // that have not arrived
    std::size_t sent = 0;    // of those
    Try last;                // of the link's oldest such message, or else of its last
    LinkId back = 0;
    Time alarm = never;
    Time last_arrival = 0;
    std::uint64_t draws = 0;
    bool cut = false;  // no packet will get through any more
    bool broken = false;
  };

  struct Journey {
    Train train;
    LinkId link = 0;
  };

  static std::int64_t bytes_of(std::int64_t bits) {
    return std::max<std::int64_t>(bytes_in(bits), 1);
  }

  void send_all(End& end) {
    while (const std::optional<Train> train = end.sender.next_train(now_)) launch(end, *train);
    set_alarm(end);
  }

  void launch(End& end, Train train) {
    train.acknowledgement = end.receiver.acknowledge(train.has_data(), now_);
    train.tail = now_;
    if (!end.messages.empty()) end.last = end.messages.front().attempt;
    outcomes->count_wire(train.has_data() ? end.last : ends_[end.back].last,
                         std::int64_t{8} * train.bytes());
    const Time head = wires_.cross(wires_.way(end.last.link).front().queue, train, now_);
    for (; end.sent < end.messages.size(); ++end.sent) {
      Message& message = end.messages[end.sent];
      if (message.segments > end.sender.segments_sent()) break;
      message.attempt.left = train.tail;
      outcomes->sent(message.attempt);
    }
    if (failures_ != nullptr) strike(end, train);
    go_on(journeys_.add({train, end.last.link}), 0, head);
  }

  void strike(End& end, Train& train) {
    for (int i = 0; i < train.count; ++i) {
      if (!train.has(i)) continue;
      const Failures::Verdict verdict =
          failures_->judge(end.last.sender, end.last.link, end.draws++, 0, now_);
      if (verdict != Failures::Verdict::arrives) train.drop(i);
      if (verdict == Failures::Verdict::lost_for_good) end.cut = ends_[end.back].cut = true;
    }
  }

  // A train joins a queue when its head comes, and arrives when its tail does.
  void go_on(std::uint32_t journey, std::uint32_t hop, Time head) {
    auto& [train, link] = journeys_[journey];
    if (train.alive == 0) return journeys_.release(journey);
    const std::span<const Wires::Hop> way = wires_.way(link);
    train.tail = after(train.tail, way[hop].latency);
    if (hop + 1 < way.size())
      return outcomes->wake(after(head, way[hop].latency), journey, hop + 1);
    // A short packet must not overtake the tail of a train.
    Time& arrival = ends_[link].last_arrival;
    arrival = std::max(arrival, train.tail);
    outcomes->wake(arrival, journey, hop + 1);
  }

  void arrive(End& from, const Train& train) {
    End& to = ends_[from.back];
    to.sender.hear(train.acknowledgement, train.size(), from.receiver, now_);
    const int due = train.has_data() ? to.receiver.take(train, now_, to.sender.timeout()) : 0;
    for (; from.sent > 0 && from.messages.front().segments <= to.receiver.complete(); --from.sent) {
      outcomes->decide(from.messages.front().attempt, Failures::Verdict::arrives, now_);
      from.messages.pop();
    }
    if (!to.broken) send_all(to);
    // Unless data has just carried it.
    if (due > 0 && to.receiver.deadline() != never) launch(to, {.count = due});
  }

  // Deadlines move with nearly every packet, so an alarm that rings early just sets the next.
  void set_alarm(End& end) {
    const Time deadline = std::min(end.sender.deadline(), end.receiver.deadline());
    if (deadline >= end.alarm) return;
    end.alarm = std::max(deadline, now_);
    outcomes->wake(end.alarm, end.last.link, alarm);
  }

  void ring(End& end) {
    if (now_ != end.alarm || end.broken) return;
    end.alarm = never;
    if (end.receiver.deadline() <= now_) {
      end.receiver.stop_waiting();
      launch(end, {.count = 1});
    }
    if (end.sender.deadline() <= now_) {
      // By a second timeout, what left before the cut has arrived.
      if (end.sender.timeouts_in_a_row() >= (end.cut ? 1 : most_timeouts)) return give_up(end);
      if (const std::optional<Train> probe = end.sender.expire(now_)) launch(end, *probe);
    }
    send_all(end);
  }

  void give_up(End& end) {
    end.broken = true;
    for (; !end.messages.empty(); end.messages.pop()) {
      Try& attempt = end.messages.front().attempt;
      if (end.sent > 0) {
        --end.sent;
      } else {
        attempt.left = now_;
        outcomes->sent(attempt);
      }
      outcomes->decide(attempt, Failures::Verdict::lost_for_good, now_);
    }
  }

  TcpRules rules_;
  Wires wires_;
  Failures* failures_;
  std::vector<End> ends_;  // by link
  Pool<Journey> journeys_;
  Time now_ = 0;
};

}  // namespace

std::unique_ptr<Medium> make_tcp(const MediumContext& context, const Ports& ports,
                                 const TcpRules& rules) {
  return std::make_unique<Tcp>(context, ports, rules);
}

}  // namespace consensim
