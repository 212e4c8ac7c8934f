#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/qc_admm.hpp>

namespace consensim {

Method methods::qc_admm() { return round_method<QcAdmm>(); }

}  // namespace consensim
