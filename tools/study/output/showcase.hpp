// showcase.json: the first trial of the first point, node by node, for the report to draw.
#pragma once

#include <span>
#include <string>

#include <consensim/study/scenario/scenario.hpp>
#include <consensim/study/store/journal.hpp>

namespace consensim {

std::string showcase_text(const Scenario& scenario, std::span<const Digest> keys,
                          const Journal& journal);

}  // namespace consensim
