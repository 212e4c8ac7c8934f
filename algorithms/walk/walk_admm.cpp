#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/walk/walk_admm.hpp>

namespace consensim {

Method methods::walk_admm() { return token_method<WalkAdmm>(); }

}  // namespace consensim
