# Each release's examples are compiled as they were, against today's installed headers.
find_package(Python3 3.10 COMPONENTS Interpreter)

# Sets `target` to one that builds the source. Releases share it while the source is the same.
function(add_example source)
  cmake_path(GET source STEM name)
  file(SHA256 ${source} hash)
  string(SUBSTRING ${hash} 0 8 hash)
  set(target ${name}_${hash})
  if(TARGET ${target})
    return(PROPAGATE target)
  endif()
  if(name STREQUAL compare)
    add_executable(${target} ${source})
    target_link_libraries(${target} PRIVATE consensim::consensim)
  else()
    consensim_add_plugin(${target} ${source})
  endif()
  return(PROPAGATE target)
endfunction()

foreach(release e9828b9 73d1a4e)
  set(stored ${CMAKE_CURRENT_SOURCE_DIR}/${release})
  file(GLOB sources ${stored}/examples/*.cpp)
  set(examples "")
  foreach(source IN LISTS sources)
    add_example(${source})
    list(APPEND examples $<TARGET_FILE:${target}>)
  endforeach()
  list(JOIN examples ":" examples)
  if(Python3_FOUND)
    add_test(NAME release_${release} COMMAND Python3::Interpreter -B -m unittest discover -s
                                             ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(
      release_${release}
      PROPERTIES ENVIRONMENT
                 "RELEASE=${stored};EXAMPLES=${examples};CONSENSIM=${PROJECT_BINARY_DIR}/consensim")
  endif()
endforeach()
