# consensim_add_plugin(NAME SOURCE...)
#
# Builds NAME.so, for `consensim run --plugin`. It is optimised unless the build type is Debug.
function(consensim_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE consensim::consensim)
  target_compile_options(${name} PRIVATE $<$<CONFIG:>:-O2>)
  # Hidden, so that two plug-ins may each have a struct of the same name.
  set_target_properties(${name} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden)
endfunction()
