find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

consensim_layer(study USES algorithms PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
target_include_directories(consensim_study SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
# Kept runs are tied to the build that made them.
target_link_options(consensim_study INTERFACE LINKER:--build-id)

# Where an installed program finds the MPI module.
include(GNUInstallDirs)
file(RELATIVE_PATH module_folder ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_FULL_LIBDIR}/consensim)
target_compile_definitions(consensim_study PRIVATE CONSENSIM_MODULE_FOLDER="${module_folder}")
