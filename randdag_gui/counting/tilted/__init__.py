"""Total weights of graphs whose edges each weigh y, in floats, and the choice of y."""
