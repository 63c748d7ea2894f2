"""Pages of thumbnails of a family."""
