"""The reader of Graphviz's DOT language."""
