"""A family of graphs: checks its parameters, picks the method, and knows the limits."""
