#include "interpreter.hpp"

#include <consensim/core/settings/json.hpp>

namespace consensim::python {

Shared share(nb::handle object) {
  return {new nb::object(nb::borrow(object)), [](const nb::object* held) {
            const nb::gil_scoped_acquire lock;
            delete held;
          }};
}

std::string text_of(nb::handle object) {
  const nb::bytes bytes(nb::str(object).attr("encode")("utf-8", "backslashreplace"));
  return {bytes.c_str(), bytes.size()};
}

Value value_of(nb::handle object) {
  return parse_json(text_of(nb::module_::import_("json").attr("dumps")(object)));
}

nb::object object_of(const Value& value) {
  return nb::module_::import_("json").attr("loads")(to_json(value).c_str());
}

std::string traceback_of(const nb::python_error& error) {
  const nb::object lines =
      nb::module_::import_("traceback").attr("format_exception")(error.value());
  return text_of(nb::str("").attr("join")(lines).attr("rstrip")());
}

}  // namespace consensim::python
