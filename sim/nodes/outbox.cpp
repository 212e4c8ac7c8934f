#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include <consensim/sim/nodes/outbox.hpp>

namespace consensim {

Outbox::Outbox(const Setup& setup, detail::Stage& stage)
    : topology_(setup.topology), due_(stage.due_to), payloads_(topology_.nodes(), detail::silent) {
  const Messages messages = setup.method.rounds.messages;
  const int size = setup.size_of(setup.method.layout.message);
  if (messages == Messages::addressed) link_payloads_.resize(topology_.links(), detail::silent);
  if (messages == Messages::changes) changes_ = Rows(topology_.nodes(), size);
  sent_ = Rows(addressed() ? topology_.links() : topology_.nodes(), size);
  stage.sent = sent_.data();
  stage.changes = changes_.data();
  stage.payloads = payloads_.data();
  stage.link_payloads = link_payloads_.data();
}

bool Outbox::even(std::span<const NodeId> nodes) const {
  if (due_ != nullptr || !addressed()) return due_ == nullptr;
  std::int64_t differences = 0;
  for (const NodeId node : nodes) {
    if (!sent(node)) continue;
    const LinkId last = topology_.first_link(node + 1);
    for (LinkId link = topology_.first_link(node); link < last; ++link) {
      differences |= link_payloads_[link] ^ payloads_[node];
    }
  }
  return differences == 0;
}

bool Outbox::all_sent_alike() const {
  return sent(0) && std::equal(payloads_.begin() + 1, payloads_.end(), payloads_.begin());
}

void Outbox::hold_to_schedule(NodeId node) {
  const LinkSet due{topology_.first_link(node), topology_.first_link(node + 1), due_};
  due.for_each([&](LinkId link) {
    if (is_new(addressed() ? link : node)) return;
    throw std::logic_error(fmt::format(
        "node {} sent nothing to node {}, though the schedule or the graph says that it is due",
        topology_.name(node), topology_.name(topology_.receiver(link))));
  });
  // A broadcast that is due to nobody is none.
  if (sent(node) && due.size() == 0) payloads_[node] = detail::silent;
}

}  // namespace consensim
