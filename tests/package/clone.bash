#!/bin/bash
# Part of ./run: building from a git URL, by hand and through FetchContent.
# shellcheck disable=SC2154  # run sets the variables

url=file://$checkout
commit=$(git -C "$checkout" rev-parse HEAD)

# ccache knows a compilation again if its flags and relative paths are the same. So the clone is
# built like BUILD, in a folder of the same name, and lies as deep as the checkout if that counts.
depth() { tr -dc / <<<"$1" | wc -c; }
clone=$work/clone
if [[ $(ccache --get-config base_dir) == / ]]; then
  while (($(depth "$clone") < $(depth "$checkout"))); do clone+=/deeper; done
else
  export CCACHE_BASEDIR=$clone
fi
clone_build=$clone/$(basename "$build")
alike=(-G Ninja -DCMAKE_CXX_COMPILER="$compiler" -DCONSENSIM_WERROR="$(cached CONSENSIM_WERROR)")

say "Cloning and building"
quietly git clone --quiet "$url" "$clone"
quietly apart cmake -S "$clone" -B "$clone_build" "${alike[@]}" -DCMAKE_CXX_COMPILER_LAUNCHER=ccache
quietly apart cmake --build "$clone_build" --parallel "$jobs" --target consensim_cli
quickstart "$clone_build/consensim" "$clone_build" "$clone/scenarios"
rm -rf "$clone"

say "Building a project that uses FetchContent"
cp -r "$here/consumer" "$work/consumer"
cp "$here/compile_in" "$work"
cd "$work/consumer" || exit
quietly cmake -B build "${alike[@]}" -DURL="$url" -DCOMMIT="$commit" -DCLONE="$clone" \
  -DCLONE_BUILD="$clone_build" -DCMAKE_CXX_COMPILER_LAUNCHER="$work/compile_in;$clone_build"
quietly apart cmake --build build --parallel "$jobs"
quietly apart build/study "$clone/scenarios/quickstart.json" results
wrote_report build/study "$clone_build" results
quietly apart "$clone_build/consensim" list huber --plugin build/huber.so
never_printed "warning"
quietly cmake --install build --prefix "$work/consumer/prefix"
[[ ! -e prefix && ! -e build/compile_commands.json ]] || fail "the parent project was changed"
