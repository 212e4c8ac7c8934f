// Using Python from the engine's threads, which do not hold its lock.
#pragma once

#include <atomic>
#include <memory>
#include <stdexcept>
#include <string>

#include <nanobind/nanobind.h>

#include <consensim/core/settings/value.hpp>

namespace consensim::python {

namespace nb = nanobind;

// A Python object that any thread may copy or drop.
using Shared = std::shared_ptr<const nb::object>;
Shared share(nb::handle object);

// Set when the user has asked a study to stop.
using StopFlag = std::shared_ptr<const std::atomic<bool>>;

// These need the lock.
std::string text_of(nb::handle object);
Value value_of(nb::handle object);
nb::object object_of(const Value& value);
std::string traceback_of(const nb::python_error& error);

// Calls `action` with the lock held. A Python exception becomes one that has its traceback as text.
auto with_python(auto action) {
  const nb::gil_scoped_acquire lock;
  try {
    return action();
  } catch (const nb::python_error& error) {
    throw std::runtime_error(traceback_of(error));
  }
}

// While this lives, Python remembers the thread. Otherwise each call would start with a new state,
// which is slow and forgets NumPy's settings.
class KnownThread {
 public:
  KnownThread() : entry_(PyGILState_Ensure()), state_(PyEval_SaveThread()) {}
  ~KnownThread() {
    PyEval_RestoreThread(state_);
    PyGILState_Release(entry_);
  }
  KnownThread(const KnownThread&) = delete;
  KnownThread& operator=(const KnownThread&) = delete;

 private:
  PyGILState_STATE entry_;
  PyThreadState* state_;
};

}  // namespace consensim::python
