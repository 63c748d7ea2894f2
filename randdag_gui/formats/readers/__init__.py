"""Reading graphs: one module for each kind of file, and `detect` to choose among them."""
