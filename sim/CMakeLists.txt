consensim_layer(sim USES topologies)

# Loops over draws are left to the vectoriser, which needs -O3 to take them all.
set_source_files_properties(engine/round_clock.cpp links/failures.cpp links/timing.cpp
                            PROPERTIES COMPILE_OPTIONS -O3)
