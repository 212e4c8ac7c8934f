#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/methods.hpp>

namespace consensim {

std::vector<Method> built_in_methods() {
  using namespace methods;
  std::vector<Method> all{admm(),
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
                          walk_incremental(),
                          local_sgd(),
                          led(),
                          k_gt(),
                          prox_skip(),
                          fedavg(),
                          scaffold(),
                          choco(),
                          beer(),
                          opapc(),
                          ad_psgd(),
                          push_sum(),
                          push_diging(),
                          push_pull()};
  for (Method& method : all) method.rounds.concurrent = true;
  return all;
}

}  // namespace consensim
