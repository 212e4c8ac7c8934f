find_package(doctest REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
# Joined after a file that includes doctest, it would define nothing.
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC doctest::doctest consensim_core)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                                               CONSENSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# One test program for each folder here, linked to the layer of the same name.
foreach(layer core topologies sim algorithms study report api)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  if(sources)
    add_executable(test_${layer} ${sources})
    target_link_libraries(test_${layer} PRIVATE test_support consensim_${layer})
    # The time of a test goes into the libraries; optimising its own code only slows the build.
    target_compile_options(test_${layer} PRIVATE -O0)
    add_test(NAME ${layer} COMMAND test_${layer})
  endif()
endforeach()

add_subdirectory(memory)
add_subdirectory(cli)
add_subdirectory(papers)
add_subdirectory(release)

# Every path that a release installed is still there. package/run also compiles each by itself.
file(STRINGS package/released_headers.txt released REGEX "^[a-z]")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS package/released_headers.txt)
list(TRANSFORM released REPLACE "^([^ ]+).*$" "#include <consensim/\\1>\n")
list(JOIN released "" includes)
file(CONFIGURE OUTPUT released_headers.cpp CONTENT "@includes@" @ONLY)
add_library(released_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/released_headers.cpp)
target_link_libraries(released_headers PRIVATE consensim::consensim)

find_package(Python3 3.10 COMPONENTS Interpreter)
if(Python3_FOUND)
  set(folder ${CMAKE_CURRENT_SOURCE_DIR}/public_data)
  add_test(NAME getting_data COMMAND Python3::Interpreter -B -m unittest discover -s ${folder})
  # ctest hides what a passing test prints, so this one also shows that others left cases out.
  add_test(NAME public_data COMMAND Python3::Interpreter ${folder}/get.py --verify)
  set_tests_properties(public_data PROPERTIES SKIP_RETURN_CODE 77)
endif()

# package/run and fuzz/run build these themselves. The targets tell clang-tidy how to read them.
add_library(package_sources OBJECT EXCLUDE_FROM_ALL package/faulty.cpp package/consumer/study.cpp)
target_link_libraries(package_sources PRIVATE consensim::consensim)
add_library(fuzz_sources OBJECT EXCLUDE_FROM_ALL fuzz/fuzz.cpp)
target_link_libraries(fuzz_sources PRIVATE consensim_topologies)

foreach(isa baseline avx2)
  add_test(NAME algorithms_${isa} COMMAND test_algorithms --test-case=fingerprints*,*vectors*)
  add_test(NAME core_${isa} COMMAND test_core "--test-case=*largest draw*,*packed map*,*in bulk")
  set_tests_properties(algorithms_${isa} core_${isa} PROPERTIES ENVIRONMENT CONSENSIM_ISA=${isa})
endforeach()
