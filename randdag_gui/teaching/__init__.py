"""What a class is shown: animations, galleries, statistics, charts and lessons, as plain data."""
