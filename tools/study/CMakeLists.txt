find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

consensim_layer(study USES algorithms PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
target_include_directories(consensim_study SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
# Kept runs are tied to the build that made them.
target_link_options(consensim_study INTERFACE LINKER:--build-id)

set_source_files_properties(
  run/cluster.cpp PROPERTIES COMPILE_DEFINITIONS
                         CONSENSIM_MPI_MODULE="${module_folder}/libconsensim_mpi.so")
