# Peers for the benchmark and for the checks of the clock. None is part of the default build.

add_executable(bare_loop EXCLUDE_FROM_ALL bare_loop.cpp)
target_compile_options(bare_loop PRIVATE -O3 -march=native -ffp-contract=fast
                                         $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
target_link_libraries(bare_loop PRIVATE Eigen3::Eigen consensim_core)
add_custom_target(bench_peers DEPENDS bare_loop)

find_path(NS3_INCLUDE_DIR ns3/simulator.h)
find_library(NS3_CORE ns3-core)
find_library(NS3_NETWORK ns3-network)
find_library(NS3_POINT_TO_POINT ns3-point-to-point)
if(NS3_INCLUDE_DIR AND NS3_CORE AND NS3_NETWORK AND NS3_POINT_TO_POINT)
  foreach(peer ns3_scheduler ns3_links)
    add_executable(${peer} EXCLUDE_FROM_ALL ${peer}.cpp)
    target_include_directories(${peer} SYSTEM PRIVATE ${NS3_INCLUDE_DIR})
    target_link_libraries(${peer} PRIVATE ${NS3_POINT_TO_POINT} ${NS3_NETWORK} ${NS3_CORE})
    add_dependencies(bench_peers ${peer})
  endforeach()
endif()

find_path(SIMGRID_INCLUDE_DIR simgrid/s4u.hpp)
find_library(SIMGRID simgrid)
if(SIMGRID_INCLUDE_DIR AND SIMGRID)
  add_executable(simgrid_flows EXCLUDE_FROM_ALL simgrid_flows.cpp)
  target_include_directories(simgrid_flows SYSTEM PRIVATE ${SIMGRID_INCLUDE_DIR})
  target_link_libraries(simgrid_flows PRIVATE ${SIMGRID})
  add_dependencies(bench_peers simgrid_flows)
endif()
