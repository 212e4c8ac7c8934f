# Defines the targets consensim::consensim and consensim::program, and consensim_add_plugin().
include(${CMAKE_CURRENT_LIST_DIR}/consensim-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Plugin.cmake)
