// Each of these is defined beside its update rule.
#pragma once

#include <consensim/sim/method/method.hpp>

namespace consensim::methods {

Method admm();
Method coca();
Method qc_admm();
Method cq_admm();
Method relaxed_admm();
Method d_admm();
Method lalm();
Method et_lalm();
Method dual_decomposition();
Method et_zgs();
Method dgd();
Method et_dgd();
Method idling_dgd();
Method extra();
Method exact_diffusion();
Method gradient_tracking();
Method dual_averaging();
Method walk_admm();
Method walk_incremental();
Method local_sgd();
Method led();
Method k_gt();
Method prox_skip();
Method fedavg();
Method scaffold();
Method choco();
Method beer();
Method opapc();
Method ad_psgd();
Method push_sum();
Method push_diging();
Method push_pull();

}  // namespace consensim::methods
