"""The checked parameters of a family, and whether it has any members."""
