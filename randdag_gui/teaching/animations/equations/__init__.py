"""The formulas that the animations show, and how they are typeset."""
