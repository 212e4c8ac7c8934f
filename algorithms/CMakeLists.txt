consensim_layer(algorithms USES sim)
