// Visits the members of a plain structure without naming them, so that no second list of them can
// fall behind the first.
#pragma once

#include <cstddef>
#include <type_traits>

namespace consensim {

struct AnyMember {
  template <class T>
  operator T() const;  // stands for a value of any type
};

// As many as the values that the structure's braces take.
template <class T, class... Given>
constexpr std::size_t count_members() {
  if constexpr (requires { T{Given()..., AnyMember()}; }) {
    return count_members<T, Given..., AnyMember>();
  } else {
    return sizeof...(Given);
  }
}

// Calls `visit` once, with all the members.
template <class T, class Visit>
void visit_members(T& whole, Visit visit) {
  constexpr std::size_t count = count_members<std::remove_const_t<T>>();
  static_assert(count >= 1 && count <= 20, "add a line below for this many members");
#define CONSENSIM_VISIT(size, ...) \
  if constexpr (count == (size)) { \
    auto& [__VA_ARGS__] = whole;   \
    visit(__VA_ARGS__);            \
  }
  CONSENSIM_VISIT(1, a)
  CONSENSIM_VISIT(2, a, b)
  CONSENSIM_VISIT(3, a, b, c)
  CONSENSIM_VISIT(4, a, b, c, d)
  CONSENSIM_VISIT(5, a, b, c, d, e)
  CONSENSIM_VISIT(6, a, b, c, d, e, f)
  CONSENSIM_VISIT(7, a, b, c, d, e, f, g)
  CONSENSIM_VISIT(8, a, b, c, d, e, f, g, h)
  CONSENSIM_VISIT(9, a, b, c, d, e, f, g, h, i)
  CONSENSIM_VISIT(10, a, b, c, d, e, f, g, h, i, j)
  CONSENSIM_VISIT(11, a, b, c, d, e, f, g, h, i, j, k)
  CONSENSIM_VISIT(12, a, b, c, d, e, f, g, h, i, j, k, l)
  CONSENSIM_VISIT(13, a, b, c, d, e, f, g, h, i, j, k, l, m)
  CONSENSIM_VISIT(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  CONSENSIM_VISIT(15, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
  CONSENSIM_VISIT(16, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
  CONSENSIM_VISIT(17, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q)
  CONSENSIM_VISIT(18, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r)
  CONSENSIM_VISIT(19, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s)
  CONSENSIM_VISIT(20, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t)
#undef CONSENSIM_VISIT
}

}  // namespace consensim
