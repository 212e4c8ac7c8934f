find_package(pugixml REQUIRED)

consensim_layer(topologies USES core PRIVATE Eigen3::Eigen Boost::headers pugixml::pugixml)
