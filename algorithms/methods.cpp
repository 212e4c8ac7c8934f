#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/methods.hpp>

namespace consensim {

std::vector<Method> built_in_methods() {
  using namespace methods;
  return {admm(),
          coca(),
          qc_admm(),
          cq_admm(),
          relaxed_admm(),
          d_admm(),
          lalm(),
          et_lalm(),
          dual_decomposition(),
          et_zgs(),
          dgd(),
          et_dgd(),
          idling_dgd(),
          extra(),
          exact_diffusion(),
          gradient_tracking(),
          dual_averaging(),
          walk_admm(),
          walk_incremental()};
}

}  // namespace consensim
