// All that can be said before a run.
#pragma once

#include <consensim/sim/checks/guarantees.hpp>
#include <consensim/sim/checks/locality.hpp>
#include <consensim/sim/checks/memory.hpp>
#include <consensim/sim/checks/objections.hpp>
