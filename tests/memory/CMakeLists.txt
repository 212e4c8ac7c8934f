# A program of its own, since it replaces operator new.
add_executable(test_memory heap.cpp memory_test.cpp)
target_link_libraries(test_memory PRIVATE test_support consensim_algorithms)
target_compile_options(test_memory PRIVATE -O0)
add_test(NAME memory COMMAND test_memory)
