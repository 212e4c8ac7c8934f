consensim_layer(sim USES topologies)
