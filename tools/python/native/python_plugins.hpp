// What is written in Python, as the library's own kinds of plug-in. The objects are those of
// _method.py, _cost.py and _parameters.py. All of these need Python's lock.
#pragma once

#include <consensim/plugin.hpp>

#include "interpreter.hpp"

namespace consensim::python {

Declaration declaration_of(nb::handle addition);
Method method_of(nb::handle method, const StopFlag& stop);
CustomCost cost_of(nb::handle cost);

}  // namespace consensim::python
