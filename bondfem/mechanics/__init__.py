"""Mean models of cracking, shear and anchorage, which the simulation and the design checks both use."""
