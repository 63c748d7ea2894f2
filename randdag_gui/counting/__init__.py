"""How many graphs a family has: exact numbers, bounds and asymptotics."""
