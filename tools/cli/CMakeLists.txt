find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/standalone.cpp$")
# The Python package has these too.
add_library(consensim_commands OBJECT ${sources})
# The headers are those of the layers, and the code is that of the shared library.
target_include_directories(consensim_commands
                           PUBLIC . $<TARGET_PROPERTY:consensim_api,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(consensim_commands PUBLIC consensim_library fmt::fmt PRIVATE CLI11::CLI11)
target_compile_definitions(consensim_commands PRIVATE CONSENSIM_VERSION="${PROJECT_VERSION}")

add_executable(consensim_cli standalone.cpp)
add_executable(consensim::program ALIAS consensim_cli)
target_link_libraries(consensim_cli PRIVATE consensim_commands)
set_target_properties(
  consensim_cli
  PROPERTIES OUTPUT_NAME consensim
             EXPORT_NAME program
             RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
             BUILD_RPATH $ORIGIN/lib)

# Optimising CLI11 would take long and gain nothing.
consensim_optimise(-O0 command_line.cpp)
