// The JSON Schema with which editors complete and check a scenario.
#pragma once

#include <consensim/core/settings/parameter.hpp>
#include <consensim/study/scenario/catalogue.hpp>

namespace consensim {

// In draft 7, which all editors read. Named types go under "$defs".
Value schema_of(const Type& type);

Value scenario_schema(const Catalogue& catalogue);

}  // namespace consensim
