// Advice in a message is tested by following it.
#pragma once

#include <string>
#include <string_view>

#include <doctest/doctest.h>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/json.hpp>

namespace consensim::testing {

// The first `"key": value` that the message spells out.
inline std::string advice_in(const std::string& message, const std::string& key) {
  const std::size_t start = message.find('"' + key + "\": ");
  for (std::size_t end = message.size(); start != std::string::npos && end > start; --end) {
    try {
      std::string member = message.substr(start, end - start);
      parse_json('{' + member + '}');
      return member;
    } catch (const InputError&) {
      continue;
    }
  }
  FAIL("no value for ", key, " in: ", message);
  return "";
}

// The same from the refusal of `action`.
template <class Action>
std::string advice_of(const Action& action, const std::string& key) {
  try {
    action();
  } catch (const InputError& error) {
    return advice_in(error.what(), key);
  }
  FAIL("the input was accepted");
  return "";
}

}  // namespace consensim::testing
