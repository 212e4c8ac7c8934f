# Peers for the checks of the clock. None is part of the default build.

add_custom_target(clock_peers)
ns3_peer(clock_peers ns3_links point-to-point)

find_path(SIMGRID_INCLUDE_DIR simgrid/s4u.hpp)
find_library(SIMGRID simgrid)
if(SIMGRID_INCLUDE_DIR AND SIMGRID)
  add_executable(simgrid_flows EXCLUDE_FROM_ALL simgrid_flows.cpp)
  target_include_directories(simgrid_flows SYSTEM PRIVATE ${SIMGRID_INCLUDE_DIR})
  target_link_libraries(simgrid_flows PRIVATE ${SIMGRID})
  add_dependencies(clock_peers simgrid_flows)
endif()
