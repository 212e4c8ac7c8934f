# Copy this folder anywhere, and then: cmake -B build && cmake --build build
cmake_minimum_required(VERSION 3.25)
project(consensim_examples LANGUAGES CXX)

if(NOT TARGET consensim::consensim)
  find_package(consensim 0.2 REQUIRED)
endif()

consensim_add_plugin(nids nids.cpp)
consensim_add_plugin(near_dgd near_dgd.cpp)
consensim_add_plugin(walk_sag walk_sag.cpp)
consensim_add_plugin(gossip_admm gossip_admm.cpp)
consensim_add_plugin(exponents exponents.cpp)
consensim_add_plugin(huber huber.cpp)
consensim_add_plugin(perceptron perceptron.cpp)
consensim_add_plugin(log_logistic log_logistic.cpp)

add_executable(compare compare.cpp)
target_link_libraries(compare PRIVATE consensim::consensim)
