# The module consensim._native. pip builds it through pyproject.toml.
if(CONSENSIM_REPORT AND NOT report_notices)
  message(FATAL_ERROR "The report is off, for the reason above. To build without it, give pip\n"
                      "  -C cmake.define.CONSENSIM_REPORT=OFF")
endif()

execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# Our warnings are for our own code, and nanobind's is compiled in this folder too.
get_directory_property(own_options COMPILE_OPTIONS)
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")
file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(consensim_python NB_SUPPRESS_WARNINGS NOMINSIZE NB_DOMAIN consensim ${sources})
target_compile_options(consensim_python PRIVATE ${own_options})
target_link_libraries(consensim_python PRIVATE consensim_commands)
set_target_properties(consensim_python PROPERTIES OUTPUT_NAME _native INSTALL_RPATH $ORIGIN/lib
                                                  UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

install(TARGETS consensim_python DESTINATION consensim COMPONENT python)
# A wheel holds no links, so the library goes in under the name that plug-ins ask for.
install(PROGRAMS $<TARGET_FILE:consensim_library> DESTINATION consensim/lib
        RENAME $<TARGET_SONAME_FILE_NAME:consensim_library> COMPONENT python)
install(FILES ${PROJECT_SOURCE_DIR}/third-party-notices.txt ${report_notices} DESTINATION consensim
        COMPONENT python)
