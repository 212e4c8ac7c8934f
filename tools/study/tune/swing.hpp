// Where too small a penalty lets the error swing, the quickest run is often a needle that no search
// on costs would find. As the penalty rises the first dip comes later and deeper, until it
// vanishes. Just before that it touches the target, and spares the run all further swings.
#pragma once

#include <consensim/study/tune/search.hpp>

namespace consensim {

// If the leader of a search on one parameter swings, bisects between values whose error rebounds
// and larger ones whose error does not. The search is given those that reach the target.
void damp_swing(Search& search);

}  // namespace consensim
