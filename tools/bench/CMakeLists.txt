# Peers for the benchmarks. None is part of the default build.

add_executable(bare_loop EXCLUDE_FROM_ALL bare_loop.cpp)
target_compile_options(bare_loop PRIVATE -O3 -march=native -ffp-contract=fast
                                         $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
target_link_libraries(bare_loop PRIVATE Eigen3::Eigen consensim_core)
add_custom_target(bench_peers DEPENDS bare_loop)

find_path(NS3_INCLUDE_DIR ns3/simulator.h)

# ns3_peer(GROUP NAME MODULE...) adds the program NAME to the target GROUP, if ns-3 has the modules.
function(ns3_peer group name)
  set(libraries "")
  foreach(module IN LISTS ARGN ITEMS network core)
    find_library(NS3_${module} ns3-${module})
    if(NOT NS3_INCLUDE_DIR OR NOT NS3_${module})
      return()
    endif()
    list(APPEND libraries ${NS3_${module}})
  endforeach()
  add_executable(${name} EXCLUDE_FROM_ALL ${name}.cpp)
  target_include_directories(${name} SYSTEM PRIVATE ${NS3_INCLUDE_DIR})
  target_link_libraries(${name} PRIVATE ${libraries})
  add_dependencies(${group} ${name})
endfunction()

ns3_peer(bench_peers ns3_scheduler)
ns3_peer(bench_peers ns3_tcp internet traffic-control point-to-point)
ns3_peer(bench_peers ns3_radio lr-wpan spectrum propagation mobility wifi)
if(TARGET ns3_radio)
  # The headers of ns-3 3.37 that it needs are no valid C++20.
  set_target_properties(ns3_radio PROPERTIES CXX_STANDARD 17)
endif()
