"""The ways in which a girder fails. Each is one object, and each model of a girder lists its own."""
