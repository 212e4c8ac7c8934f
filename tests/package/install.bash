#!/bin/bash
# Part of ./run: cmake --install, and what a user builds against that copy.
# shellcheck disable=SC2154  # run sets the variables

# Builds the examples in this folder, runs their program, and sets `plugins` to options for the rest.
build_examples() {
  quietly apart cmake -B build -G Ninja -DCMAKE_PREFIX_PATH="$prefix" \
    -DCMAKE_CXX_COMPILER="$compiler" -DCMAKE_CXX_FLAGS="-Wall -Wextra -Werror"
  quietly apart cmake --build build --parallel "$jobs"
  quietly apart build/compare
  [[ $(grep -c "^converged after" "$work/log") == 2 ]] || fail "compare did not converge twice"
  plugins=()
  for file in build/*.so; do plugins+=(--plugin "$file"); done
}

say "Installing, and moving the installed tree"
prefix="$work/moved prefix"
quietly cmake --install "$build" --prefix "$work/prefix"
mv "$work/prefix" "$prefix"
program=$prefix/bin/consensim
share=$prefix/share/consensim
quickstart "$program" "$prefix" "$share/scenarios"
quietly test -s "$share/scenarios/schema.json"
quietly cat "$prefix"/share/doc/consensim/{third-party,report}-notices.txt
for name in Eigen Boost nlohmann/json fmt CLI11 xxHash vega-lite; do printed "^== .*$name"; done
exits 1 grep -rIlF "$build" "$prefix"

say "The man page, the headers and the library's symbols"
quietly groff -man -ww -Tascii -P-cbou "$prefix/share/man/man1/consensim.1"
printed "^ +--plugin LIB"
printed "consensim merge"
never_printed "warning:"
quietly grep -rh "#include" "$prefix/include"
never_printed "fmt|Eigen|boost|json"
quietly "$compiler" -std=c++20 -E -H -I"$prefix/include" "$here/consumer/study.cpp" -o expanded.ii
current=$(grep -rL "This header has moved" "$prefix/include" | wc -l)
[[ $(grep -F "$prefix" "$work/log" | sort -uk2 | wc -l) == "$current" ]] ||
  fail "a header is installed that the entry points do not include"
library=$(find "$prefix" -type f -name 'libconsensim.so.*')
quietly nm --dynamic --defined-only --demangle "$library"
never_printed "Eigen::|boost::|nlohmann::"
quietly readelf --notes --dynamic "$library"
printed "Build ID"
printed "soname: \[libconsensim.so.[0-9]"

say "The headers and examples of the releases, as they were"
mkdir "$work/headers"
while read -r header name; do
  printf '#include <consensim/%s>\n%s\n' "$header" "${name:+using consensim::$name;}" \
    >"$work/headers/${header//\//-}.cpp"
done < <(grep -v '^#' "$here/released_headers.txt")
printf '%s\0' "$work"/headers/*.cpp |
  quietly xargs -0 -n 1 -P "$jobs" "$compiler" -std=c++20 -fsyntax-only -I"$prefix/include"
# tests/release compiles every release's sources, so the oldest stands for all in being built here.
quietly cmake -S "$checkout/tests/release/73d1a4e/examples" -B "$work/configured" -G Ninja \
  -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_CXX_COMPILER="$compiler"
cp -r "$checkout/tests/release/e9828b9/examples" "$work/released"
cd "$work/released" || exit
build_examples
quietly apart "$program" run study.json "${plugins[@]}" --out all --no-report
[[ $(grep -c ",converged," all/runs.csv) == 12 ]] || fail "not every released example converged"
sed -i 's/consensim 0.1 /consensim 99 /' CMakeLists.txt
exits 1 cmake -B build
printed "compatible"
cd "$work" || exit

say "The tutorial"
quietly env PATH="$prefix/bin:$PATH" python3 "$here/tutorial.py" "$share/docs/tutorial.md"

say "Building the examples, with no build type"
cp -r "$share/examples" "$work/examples"
cd "$work/examples" || exit
build_examples

say "Running the example plug-ins"
quietly apart "$program" run study.json "${plugins[@]}" --out all
never_printed "warning"
[[ $(grep -c ",converged," all/runs.csv) == 12 ]] || fail "not every example converged"
grep -qF gossip_admm all/report.html || fail "the report lacks a plug-in's method"
for command in "check study.json" "graph study.json" "list huber" schema; do
  # shellcheck disable=SC2086  # a command with its argument
  quietly "$program" $command "${plugins[@]}"
done
printed '"log_logistic"'
for shard in 1 2; do
  quietly "$program" run study.json "${plugins[@]}" --shard "$shard/2" --out "part-$shard" --jobs 1
done
quietly "$program" merge part-1 part-2 "${plugins[@]}" --out merged
quietly cmp merged/runs.csv all/runs.csv
if [[ -n $(find "$prefix" -name libconsensim_mpi.so) ]]; then
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
    quietly apart mpirun -np 2 "$program" run study.json "${plugins[@]}" --out ranks
  printed "Rank 0 did"
  quietly cmp ranks/runs.csv all/runs.csv
fi

# with_nids OPTION...: one trial of the quickstart's instance.
with_nids() {
  "$program" run "$share/scenarios/quickstart.json" --plugin build/nids.so --out nids \
    --set trials=1 --set tune.objective=messages --no-report "$@"
}
# On smooth costs NIDS is exact diffusion, and on others it must still reach the optimum.
quietly with_nids --set 'algorithms=["nids", "exact_diffusion"]' --set 'algorithms.*.step_size=0.02'
[[ $(grep ,converged, nids/runs.csv | cut -d, -f8 | uniq -c) =~ ^\ *2\ [0-9]+$ ]] ||
  fail "nids and exact_diffusion differ"
quietly with_nids --set 'algorithms=["nids"]' --set problem.l1=0.5
quietly grep ,converged, nids/runs.csv
# A plug-in that holds only methods takes no other method's kept runs with it.
beside_admm=(--set 'algorithms=["nids", "admm"]')
quietly with_nids "${beside_admm[@]}"
echo >>build/nids.so
quietly with_nids "${beside_admm[@]}"
printed "Reusing 1 finished run; 1 to do"
# A built-in method takes a plug-in's compressor.
quietly with_nids --plugin build/exponents.so \
  --set 'algorithms=[{"type": "beer", "compressor": "exponents"}]'
quietly grep ,converged, nids/runs.csv

say "Plug-ins from one compiler command, and their faults"
compile() { "$compiler" -std=c++20 -shared -fPIC -I"$prefix/include" "$@"; }
quietly compile -O2 -ffp-contract=off -fvisibility=hidden "$here/faulty.cpp" -o faulty.so
quietly compile huber.cpp -o huber.so
with_faulty() {
  "$program" run "$share/scenarios/quickstart.json" --set 'algorithms=["faulty", "admm"]' \
    --set trials=2 --set tune.objective=messages --jobs 2 "$@"
}
exits 1 with_faulty --plugin faulty.so --out faults
printed "2 of 4 runs failed.*third time unlucky"
[[ $(grep -c ",converged," faults/runs.csv) == 2 ]] || fail "a fault reached other runs"

# A kept run is reused until a byte of the plug-in changes.
with_huber() {
  quietly "$program" run study.json --plugin huber.so --out kept --set network=null \
    --set 'algorithms=["admm"]' --set trials=1
}
with_huber
printed "huber.so: built without optimisation"
cp kept/journal.bin first.bin
with_huber
quietly cmp kept/journal.bin first.bin
echo >>huber.so
with_huber
exits 1 cmp kept/journal.bin first.bin

# refused FILE CAUSE
refused() {
  exits 2 with_faulty --plugin "$1" --out refused
  printed "--plugin $1: .*$2"
  [[ ! -e refused ]] || fail "something was written"
}
LC_ALL=C sed 's/plug-in interface 0/plug-in interface 9/' faulty.so >other.so
refused other.so "built for plug-in interface 9.*this consensim has 0"
never_printed "code is running"
echo '#include <consensim/version.hpp>' >marked.cpp
echo 'int unrelated;' >plain.cpp
quietly compile marked.cpp -o marked.so
quietly compile marked.cpp -D_GLIBCXX_DEBUG -o debug.so
quietly compile plain.cpp -o plain.so
head -c 5000 faulty.so >short.so
refused debug.so "_GLIBCXX_DEBUG"
refused marked.so "does not define void consensim_plugin"
refused plain.so "not a consensim plug-in"
refused short.so "cut short"
refused "$library" "not a consensim plug-in"
refused absent.so "no such file"
refused nids.cpp "not a shared library"
refused build "no ordinary file"
FAULT=throw refused faulty.so "exception while registering: not today"
FAULT=clash refused faulty.so 'method "admm".*already'
FAULT=empty refused faulty.so "adds nothing"
exits 2 with_faulty --set 'plugin=faulty.so' --out refused
never_printed "code is running"
