# One program holds every reader, so that it is linked once. Each folder of seeds names a target,
# fuzz_NAME, which is a link to the program.
add_executable(fuzz fuzz.cpp)
target_link_libraries(fuzz PRIVATE consensim_topologies)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
foreach(target fuzz consensim_core consensim_topologies)
  target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
endforeach()

file(GLOB readers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/seeds seeds/*)
foreach(reader ${readers})
  file(CREATE_LINK fuzz ${CMAKE_CURRENT_BINARY_DIR}/fuzz_${reader} SYMBOLIC)
endforeach()
