# Run by CPack on the staged files: compresses the man page, and works out the dependencies.
# CPack's own use of dpkg-shlibdeps would make MPI a requirement, though only its module needs it.
set(root ${CPACK_TEMPORARY_DIRECTORY})

file(GLOB_RECURSE man_page ${root}/*/consensim.1)
if(man_page)
  execute_process(COMMAND gzip -9n ${man_page} COMMAND_ERROR_IS_FATAL ANY)
endif()

# Sets `result` to the packages whose libraries the files need.
function(consensim_needed_packages result)
  # dpkg-shlibdeps wants to be in a source package, and finds $ORIGIN by the DEBIAN folder.
  file(WRITE ${CPACK_TOPLEVEL_DIRECTORY}/debian/control "")
  file(MAKE_DIRECTORY ${root}/DEBIAN)
  execute_process(
    COMMAND dpkg-shlibdeps -O --ignore-missing-info --warnings=0 ${ARGN}
    WORKING_DIRECTORY ${CPACK_TOPLEVEL_DIRECTORY}
    OUTPUT_VARIABLE found
    OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  file(REMOVE_RECURSE ${root}/DEBIAN)
  string(REPLACE "shlibs:Depends=" "" found "${found}")
  string(REPLACE ", " ";" found "${found}")
  set(${result} ${found} PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE library ${root}/*/libconsensim.so.${CPACK_PACKAGE_VERSION})
consensim_needed_packages(required ${root}/usr/bin/consensim ${library})
# No file names libmatio, which is loaded only for a .mat file.
execute_process(COMMAND dpkg-query --search ${CPACK_CONSENSIM_MATIO} OUTPUT_VARIABLE matio_owner
                COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "^[^:]+" matio_package "${matio_owner}")
list(APPEND required ${matio_package})
list(JOIN required ", " CPACK_DEBIAN_PACKAGE_DEPENDS)

file(GLOB_RECURSE mpi_module ${root}/*/libconsensim_mpi.so)
if(mpi_module)
  consensim_needed_packages(recommended ${mpi_module})
  list(FILTER recommended INCLUDE REGEX "mpi")
  if(recommended MATCHES "openmpi")
    list(APPEND recommended openmpi-bin)
  endif()
  list(JOIN recommended ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
endif()
