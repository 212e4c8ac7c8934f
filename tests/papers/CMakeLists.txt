# Under the sanitizers these runs would take many minutes.
find_package(Python3 3.10 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME papers COMMAND Python3::Interpreter -B -m unittest discover -s
                               ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(
    papers
    PROPERTIES DISABLED ${CONSENSIM_SANITIZE}
               ENVIRONMENT
               "PYTHONPATH=${PROJECT_SOURCE_DIR}/tools/papers;CONSENSIM=${PROJECT_BINARY_DIR}/consensim")
endif()
