"""From a formula to the graph in which its equal subtrees are shared. Nothing is evaluated."""
