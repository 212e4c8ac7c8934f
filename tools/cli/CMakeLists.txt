find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(consensim_cli ${sources})
target_link_libraries(consensim_cli PRIVATE consensim_study consensim_report CLI11::CLI11)
set_target_properties(consensim_cli PROPERTIES OUTPUT_NAME consensim RUNTIME_OUTPUT_DIRECTORY
                                                                     ${PROJECT_BINARY_DIR})
if(TARGET consensim_mpi)
  add_dependencies(consensim_cli consensim_mpi)
endif()

# Optimising CLI11 would take long and gain nothing.
set_source_files_properties(
  command_line.cpp PROPERTIES COMPILE_OPTIONS -O0 COMPILE_DEFINITIONS
                              CONSENSIM_VERSION="${PROJECT_VERSION}")
