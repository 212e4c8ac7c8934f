#include <consensim/algorithms/methods.hpp>
#include <consensim/study/scenario/catalogue.hpp>

namespace consensim {

Catalogue built_in_catalogue() { return {.methods = built_in_methods()}; }

}  // namespace consensim
