find_package(LibArchive 3.4 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
find_path(ZSTD_INCLUDE_DIR zstd.h REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)
find_path(MATIO_INCLUDE_DIR matio.h REQUIRED)
find_library(MATIO_LIBRARY matio REQUIRED)

consensim_layer(core PRIVATE Eigen3::Eigen nlohmann_json::nlohmann_json Boost::headers
                             LibArchive::LibArchive ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA
                             ${ZSTD_LIBRARY} ${CMAKE_DL_LIBS})
target_include_directories(consensim_core SYSTEM PRIVATE ${ZSTD_INCLUDE_DIR} ${MATIO_INCLUDE_DIR})

# libmatio is not linked, but loaded when it is needed, by the name that includes its major version.
file(REAL_PATH ${MATIO_LIBRARY} matio_file)
string(REGEX MATCH "libmatio\\.so(\\.[0-9]+)?" matio_name ${matio_file})
set_source_files_properties(data/variables/mat.cpp PROPERTIES COMPILE_DEFINITIONS
                                                              CONSENSIM_MATIO="${matio_name}")

# Loops over draws and rows are left to the vectoriser, which needs -O3 to take them all.
consensim_optimise(-O3 numbers/distribution.cpp numbers/largest_draw.cpp problems/rows/losses.cpp
                   problems/rows/sample.cpp problems/rows/softmax.cpp)
