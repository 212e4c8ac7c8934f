// Adds up what each node has heard from its neighbours: the innermost loop of round methods.
#pragma once

#include <consensim/sim/method/rounds.hpp>
#include <consensim/sim/model/setup.hpp>

namespace consensim {

// Fills the rows of `sums` for the nodes from `first` up to `last`. Rows hold `size` numbers, in
// whole blocks.
using Gather = void (*)(const detail::Stage& stage, double* sums, int size, NodeId first,
                        NodeId last);

Gather choose_gather(const Setup& setup, int size);

}  // namespace consensim
