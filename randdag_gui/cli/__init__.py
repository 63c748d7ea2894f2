"""The `randdag` command."""
