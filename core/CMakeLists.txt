find_package(LibArchive 3.4 REQUIRED)

consensim_layer(core PRIVATE Eigen3::Eigen nlohmann_json::nlohmann_json Boost::headers
                             LibArchive::LibArchive)

# Loops over draws and rows are left to the vectoriser, which needs -O3 to take them all.
consensim_optimise(-O3 numbers/distribution.cpp numbers/largest_draw.cpp problems/rows/losses.cpp
                   problems/rows/sample.cpp problems/rows/softmax.cpp)
