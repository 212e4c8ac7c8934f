consensim_layer(report USES core)
