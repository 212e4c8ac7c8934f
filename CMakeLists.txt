cmake_minimum_required(VERSION 3.25)
project(
  consensim
  VERSION 0.2.0
  DESCRIPTION "A network simulator for decentralised optimisation"
  LANGUAGES CXX)

option(CONSENSIM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CONSENSIM_INSTALL "Add the rules for cmake --install" ${PROJECT_IS_TOP_LEVEL})
option(CONSENSIM_PYTHON "Build the Python package's module, as pip does" OFF)
option(CONSENSIM_WERROR "Treat warnings as errors" OFF)
option(CONSENSIM_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(CONSENSIM_FUZZ "Build the libFuzzer targets; needs Clang and CONSENSIM_SANITIZE" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Layers.cmake)
include(cmake/Plugin.cmake)

if(CONSENSIM_PYTHON)
  include(tools/python/Requirements.cmake)
endif()
find_package(Boost 1.74 REQUIRED NO_MODULE)
# Asking for 3.4 would rule out 5, and 3.4.0 accepts no range that includes 5.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen 3.4 or later is needed, but ${Eigen3_DIR} has ${Eigen3_VERSION}")
endif()
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(core)
add_subdirectory(topologies)
add_subdirectory(sim)
add_subdirectory(algorithms)
add_subdirectory(tools/study)
add_subdirectory(tools/report)
add_subdirectory(tools/mpi)
add_subdirectory(tools/api)
add_subdirectory(tools/cli)
if(CONSENSIM_PYTHON)
  add_subdirectory(tools/python)
endif()
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(tools/bench)
  add_subdirectory(tools/clock)
  add_subdirectory(examples EXCLUDE_FROM_ALL)
endif()

if(CONSENSIM_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Debian.cmake)
  endif()
endif()

if(CONSENSIM_FUZZ)
  add_subdirectory(tests/fuzz)
endif()

if(CONSENSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
