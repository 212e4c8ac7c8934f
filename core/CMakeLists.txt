consensim_layer(core PRIVATE Eigen3::Eigen nlohmann_json::nlohmann_json Boost::headers)

# Loops over draws are left to the vectoriser, which needs -O3 to take them all.
set_source_files_properties(distribution.cpp PROPERTIES COMPILE_OPTIONS -O3)
