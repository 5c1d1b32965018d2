"""A girder's section forces and plane sections, and what else its simulation and its checks share."""
