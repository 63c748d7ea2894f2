"""The direct method: exact constructions for the families that the general methods serve badly."""
