consensim_layer(topologies USES core PRIVATE Eigen3::Eigen Boost::headers)
