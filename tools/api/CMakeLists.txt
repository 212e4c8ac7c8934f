# The headers that are installed. Each is a promise to users; docs/extending.md says which. After
# an "=" comes a path under which a release installed it, and which now forwards to it.
set(promised_headers
    algorithms/parts/compressor.hpp
    algorithms/parts/schedule.hpp=algorithms/schedule.hpp
    algorithms/parts/sending.hpp=algorithms/sending.hpp
    core/problems/costs.hpp=core/costs.hpp
    core/problems/custom_cost.hpp
    core/error.hpp
    core/ids.hpp
    core/numbers/law.hpp=core/law.hpp
    core/problems/loss.hpp=core/loss.hpp
    core/numbers/math.hpp=core/math.hpp
    core/settings/parameter.hpp=core/parameter.hpp
    core/numbers/random.hpp=core/random.hpp
    core/settings/settings.hpp=core/settings.hpp
    core/time.hpp
    core/work.hpp
    core/settings/value.hpp=core/value.hpp
    core/numbers/vector.hpp=core/vector.hpp
    core/numbers/wide.hpp=core/wide.hpp
    sim/method/compression.hpp=sim/compression.hpp
    sim/method/events.hpp=sim/events.hpp
    sim/method/knowledge.hpp=sim/knowledge.hpp
    sim/method/layout.hpp=sim/detail/layout.hpp
    sim/method/method.hpp=sim/method.hpp
    sim/method/node.hpp=sim/node.hpp
    sim/method/round_loops.hpp=sim/detail/round_loops.hpp
    sim/method/rounds.hpp=sim/rounds.hpp
    sim/method/stage.hpp=sim/detail/stage.hpp
    sim/method/theory.hpp=sim/theory.hpp
    sim/method/token.hpp=sim/token.hpp
    sim/method/traits.hpp=sim/traits.hpp
    sim/model/result.hpp=sim/result.hpp
    consensim.hpp
    plugin.hpp)

# Users of the build tree see the same few headers as users of an installed copy.
set(public_include ${PROJECT_BINARY_DIR}/include/public)
set(interface_code "")
foreach(paths IN LISTS promised_headers)
  string(REPLACE "=" ";" paths ${paths})
  list(APPEND public_headers ${paths})
  list(POP_FRONT paths header)
  cmake_path(GET header PARENT_PATH folder)
  set(source ${PROJECT_SOURCE_DIR}/${header})
  if(NOT folder)
    set(source ${CMAKE_CURRENT_SOURCE_DIR}/${header})
  endif()
  file(MAKE_DIRECTORY ${public_include}/consensim/${folder})
  file(CREATE_LINK ${source} ${public_include}/consensim/${header} SYMBOLIC)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(READ ${source} text)
  string(APPEND interface_code "${text}")
  foreach(old_path IN LISTS paths)
    set(forwarder ${public_include}/consensim/${old_path})
    if(IS_SYMLINK ${forwarder}) # from a build before the move; writing would follow it
      file(REMOVE ${forwarder})
    endif()
    file(CONFIGURE OUTPUT ${forwarder}
         CONTENT "// This header has moved.\n#pragma once\n\n#include <consensim/${header}>\n")
  endforeach()
endforeach()

# A plug-in has these headers compiled into it, so its interface version includes a hash of their
# code. Nobody can forget to raise that.
string(REGEX REPLACE "//[^\n]*|[ \r\n]+" "" interface_code "${interface_code}")
string(SHA256 interface_hash "${interface_code}")
string(SUBSTRING ${interface_hash} 0 8 interface_hash)
set(soversion ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
configure_file(version.hpp.in ${public_include}/consensim/version.hpp @ONLY)
list(APPEND public_headers version.hpp)

set(public_headers ${public_headers} PARENT_SCOPE)
set(public_include ${public_include} PARENT_SCOPE)

consensim_layer(api USES study report PRIVATE ${CMAKE_DL_LIBS})
target_include_directories(consensim_api PUBLIC ${public_include})

# libconsensim.so is all the layers in one. Its calls to itself are bound when it is linked, so they
# cost what they would in a program.
add_library(consensim_library SHARED)
add_library(consensim::consensim ALIAS consensim_library)
foreach(layer core topologies sim algorithms study report api)
  target_sources(consensim_library PRIVATE $<TARGET_OBJECTS:consensim_${layer}>)
endforeach()
target_link_libraries(consensim_library PRIVATE consensim_api)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_options(consensim_library PRIVATE LINKER:--version-script=${exports}
                    LINKER:-Bsymbolic-functions,--gc-sections,--as-needed,-O1)
set_target_properties(
  consensim_library
  PROPERTIES OUTPUT_NAME consensim
             EXPORT_NAME consensim
             VERSION ${PROJECT_VERSION}
             SOVERSION ${soversion}
             LIBRARY_OUTPUT_DIRECTORY ${library_folder}
             LINK_DEPENDS ${exports})
if(TARGET consensim_mpi)
  add_dependencies(consensim_library consensim_mpi)
endif()

target_include_directories(consensim_library INTERFACE $<BUILD_INTERFACE:${public_include}>)
target_compile_features(consensim_library INTERFACE cxx_std_20)
# Declarations leave out the members that they do not need.
target_compile_options(
  consensim_library
  INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${arithmetic_flags};-Wno-missing-field-initializers>")
