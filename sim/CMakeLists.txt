find_package(TBB 2021 REQUIRED NO_MODULE)

consensim_layer(sim USES topologies PRIVATE TBB::tbb)

# Loops over draws are left to the vectoriser, which needs -O3 to take them all.
consensim_optimise(-O3 engine/round_clock.cpp links/failures.cpp links/timing.cpp)
