// Checks on the wording of refusals.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include <doctest/doctest.h>

#include <consensim/core/error.hpp>

namespace consensim::testing {

inline void check_mentions(const std::string& text, std::initializer_list<std::string_view> parts) {
  for (const std::string_view part : parts) {
    CHECK_MESSAGE(text.find(part) != std::string::npos, "'", std::string(part), "' not in: ", text);
  }
}

// Checks that `action` throws an InputError whose message holds each of `parts`.
template <class Action>
void check_refusal(const Action& action, std::initializer_list<std::string_view> parts) {
  try {
    action();
    FAIL_CHECK("the input was accepted");
  } catch (const InputError& error) {
    check_mentions(error.what(), parts);
  }
}

}  // namespace consensim::testing
