#!/bin/bash
# Part of ./run: the Debian package.
# shellcheck disable=SC2154,SC2034  # run shares its variables

say "Building the .deb"
quietly cpack --config "$build/CPackConfig.cmake" -B "$work/deb"
deb=$(echo "$work"/deb/consensim_*.deb)
quietly dpkg-deb --field "$deb" Depends
printed "libstdc\+\+6 \(>="
printed "libfmt"
never_printed "mpi"
if dpkg-deb --contents "$deb" | grep libconsensim_mpi.so >/dev/null; then
  quietly dpkg-deb --field "$deb" Recommends
  printed "mpi"
fi

# A copy that is installed already is somebody's own, and stays.
if [[ $EUID == 0 ]] && ! dpkg --status consensim &>/dev/null; then
  say "Installing it"
  installed_deb=true
  quietly dpkg --install "$deb"
  quickstart /usr/bin/consensim "(/usr|/usr/bin/..)?/lib" /usr/share/consensim/scenarios
  quietly dpkg --purge consensim
  installed_deb=false
  [[ ! -e /usr/bin/consensim && ! -e /usr/share/consensim ]] || fail "removal left files behind"
else
  say "Unpacking it"
  root=$work/unpacked
  quietly dpkg-deb --extract "$deb" "$root"
  quickstart "$root/usr/bin/consensim" "$root" "$root/usr/share/consensim/scenarios"
fi
