# Compiler settings for the whole tree, and the function that turns a folder into a library.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
# Compiling files eight at a time halves a first build.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
elseif(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  # Like everything here this holds for our folders only, and leaves the parent project as it is.
  string(APPEND CMAKE_CXX_FLAGS " ${CMAKE_CXX_FLAGS_RELEASE}")
endif()

# Where the shared library is built, and the folder beside it for the modules that it loads.
set(library_folder ${PROJECT_BINARY_DIR}/lib)
set(module_folder consensim)

# A fused multiply-add rounds once where two instructions round twice, so allowing it would make
# results depend on the processor.
set(arithmetic_flags -ffp-contract=off -fno-math-errno -fno-trapping-math)
add_compile_options(${arithmetic_flags} -fno-semantic-interposition)
# So would Eigen's blocking of large products by the size of the caches.
add_compile_definitions(EIGEN_NO_CPUID)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  # It takes a reference through a temporary view, as in settings["path"].text(), to dangle.
  add_compile_options(-Wno-dangling-reference)
endif()
if(CONSENSIM_WERROR)
  add_compile_options(-Werror)
endif()
if(CONSENSIM_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

# consensim_optimise(LEVEL source...)
#
# Gives sources a level of their own, which takes them out of a unity build. The sanitizers' build
# is not about speed, and keeps them in.
function(consensim_optimise level)
  if(NOT CONSENSIM_SANITIZE)
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS ${level})
  endif()
endfunction()

# consensim_layer(NAME [USES layer...] [PRIVATE library...])
#
# Builds the current folder as consensim_NAME, with its headers at <consensim/NAME/...>. A layer
# sees only the headers of the layers it USES, so an include that points the wrong way does not
# compile.
function(consensim_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "USES;PRIVATE")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${include_root}/consensim)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/consensim/${name} SYMBOLIC)
  list(TRANSFORM layer_USES PREPEND consensim_)

  add_library(consensim_${name} STATIC ${sources})
  target_include_directories(consensim_${name} PUBLIC ${include_root})
  target_link_libraries(consensim_${name} PUBLIC ${layer_USES} fmt::fmt PRIVATE ${layer_PRIVATE})
endfunction()
