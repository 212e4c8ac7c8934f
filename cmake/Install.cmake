# What `cmake --install` puts under a prefix. Nothing in it names the prefix, so it may be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_property(TARGET consensim_cli APPEND PROPERTY INSTALL_RPATH $ORIGIN/${to_library})
install(TARGETS consensim_cli consensim_library EXPORT consensim
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
if(TARGET consensim_mpi)
  # A cluster's MPI seldom lies where the loader looks.
  set_target_properties(consensim_mpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS consensim_mpi DESTINATION ${CMAKE_INSTALL_LIBDIR}/${module_folder})
endif()

foreach(header IN LISTS public_headers)
  file(REAL_PATH ${public_include}/consensim/${header} source)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${source} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/consensim/${folder})
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/consensim)
set(version_file ${PROJECT_BINARY_DIR}/consensim-config-version.cmake)
# Source that was written for a release compiles against every later one.
write_basic_package_version_file(${version_file} COMPATIBILITY AnyNewerVersion)
install(EXPORT consensim NAMESPACE consensim:: FILE consensim-targets.cmake
        DESTINATION ${package_folder})
install(FILES cmake/consensim-config.cmake cmake/Plugin.cmake ${version_file}
        DESTINATION ${package_folder})

# These lie as they do in the checkout, so that the links between them hold.
set(data_folder ${CMAKE_INSTALL_DATADIR}/consensim)
install(DIRECTORY docs examples scenarios DESTINATION ${data_folder}
        REGEX "/(build|results|__pycache__)$" EXCLUDE)
install(FILES README.md CONTRIBUTING.md DESTINATION ${data_folder} OPTIONAL)
install(FILES third-party-notices.txt ${report_notices}
        DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/consensim)

if(NOT CMAKE_CROSSCOMPILING)
  set(man_page ${PROJECT_BINARY_DIR}/consensim.1)
  install(CODE "include(\"${CMAKE_CURRENT_LIST_DIR}/ManPage.cmake\")
    consensim_write_man_page(\"$<TARGET_FILE:consensim_cli>\" \"${man_page}\")")
  install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
