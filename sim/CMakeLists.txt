congest_library(sim)
target_link_libraries(congest_sim PUBLIC congest::topologies)
