find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

consensim_layer(study USES algorithms PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
target_include_directories(consensim_study SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
# Kept runs are tied to the build that made them.
target_link_options(consensim_study INTERFACE LINKER:--build-id)
target_compile_definitions(consensim_study
                           PRIVATE CONSENSIM_MPI_MODULE="${module_folder}/libconsensim_mpi.so")
