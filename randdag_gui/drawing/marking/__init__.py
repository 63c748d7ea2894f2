"""How a scene or a matrix looks: its colours and the marks that draw it."""
