// The links that one transmission goes over.
#pragma once

#include <algorithm>
#include <cstdint>

#include <consensim/core/ids.hpp>

namespace consensim {

// Of one node's links from `first` to before `last`, all or those that are marked.
struct LinkSet {
  LinkId first = 0;
  LinkId last = 0;
  const std::uint8_t* marked = nullptr;  // by link
  bool addressed = false;  // it is no broadcast, as that of a node with one neighbour still is

  static LinkSet only(LinkId link) { return {link, link + 1, nullptr, true}; }

  LinkId size() const {
    if (marked == nullptr) return last - first;
    return static_cast<LinkId>(std::count(marked + first, marked + last, 1));
  }

  template <class Visit>
  [[gnu::always_inline]] void for_each(Visit visit) const {
    for (LinkId link = first; link < last; ++link) {
      if (marked == nullptr || marked[link] != 0) visit(link);
    }
  }
};

}  // namespace consensim
