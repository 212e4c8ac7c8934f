# A project that takes consensim from the git repository at URL, and checks that it is left alone.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

set(flags_before "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_RELEASE} ${CMAKE_CXX_STANDARD}")

include(FetchContent)
FetchContent_Declare(
  consensim
  GIT_REPOSITORY ${URL}
  GIT_TAG ${COMMIT}
  # The rest is for ccache's sake: the build lies within the clone, as the main build does.
  SOURCE_DIR ${CLONE}
  BINARY_DIR ${CLONE_BUILD}
  PATCH_COMMAND ${CMAKE_COMMAND} -E make_directory ${CLONE_BUILD})
FetchContent_MakeAvailable(consensim)

add_executable(study study.cpp)
target_link_libraries(study PRIVATE consensim::consensim)
consensim_add_plugin(huber ${consensim_SOURCE_DIR}/examples/huber.cpp)

get_directory_property(options COMPILE_OPTIONS)
set(flags_after "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_RELEASE} ${CMAKE_CXX_STANDARD}")
if(CMAKE_BUILD_TYPE OR options OR NOT flags_after STREQUAL flags_before)
  message(FATAL_ERROR "consensim changed this project's build type or flags")
endif()
if(TARGET test_core OR TARGET nids OR TARGET bare_loop)
  message(FATAL_ERROR "consensim added its tests, examples or benchmarks")
endif()
