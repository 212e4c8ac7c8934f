#include <consensim/algorithms/admm/qc_admm.hpp>
#include <consensim/algorithms/built_in.hpp>

namespace consensim {

Method methods::qc_admm() { return round_method<QcAdmm>(); }

}  // namespace consensim
