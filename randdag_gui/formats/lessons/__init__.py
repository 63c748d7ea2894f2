"""Writes lessons: as slides, as a web page, and page by page into their own files."""
