find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(consensim_cli ${sources})
add_executable(consensim::program ALIAS consensim_cli)
# The headers are those of the layers, and the code is that of the shared library.
target_include_directories(consensim_cli
                           PRIVATE $<TARGET_PROPERTY:consensim_api,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(consensim_cli PRIVATE consensim_library fmt::fmt CLI11::CLI11)
set_target_properties(
  consensim_cli
  PROPERTIES OUTPUT_NAME consensim
             EXPORT_NAME program
             RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
             BUILD_RPATH $ORIGIN/lib)

# Optimising CLI11 would take long and gain nothing.
set_source_files_properties(
  command_line.cpp PROPERTIES COMPILE_OPTIONS -O0 COMPILE_DEFINITIONS
                              CONSENSIM_VERSION="${PROJECT_VERSION}")
