"""The Statistics and Counts tabs, and the charts and tables that they share."""
