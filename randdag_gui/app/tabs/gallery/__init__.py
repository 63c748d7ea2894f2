"""The Gallery tab: many graphs of the family at once."""
