# Each release's examples are compiled as they were, against today's installed headers.
find_package(Python3 3.10 COMPONENTS Interpreter)

foreach(release e9828b9)
  set(stored ${CMAKE_CURRENT_SOURCE_DIR}/${release})
  set(built ${CMAKE_CURRENT_BINARY_DIR}/${release})
  foreach(name nids walk_sag gossip_admm huber log_logistic)
    consensim_add_plugin(${release}_${name} ${stored}/examples/${name}.cpp)
    set_target_properties(${release}_${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${built})
  endforeach()
  add_executable(${release}_compare ${stored}/examples/compare.cpp)
  target_link_libraries(${release}_compare PRIVATE consensim::consensim)
  set_target_properties(${release}_compare PROPERTIES OUTPUT_NAME compare RUNTIME_OUTPUT_DIRECTORY
                                                                          ${built})
  if(Python3_FOUND)
    add_test(NAME release_${release} COMMAND Python3::Interpreter -B -m unittest discover -s
                                             ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(
      release_${release}
      PROPERTIES ENVIRONMENT
                 "RELEASE=${stored};RELEASE_BUILD=${built};CONSENSIM=${PROJECT_BINARY_DIR}/consensim")
  endif()
endforeach()
