"""Opening, saving, exporting and the clipboard."""
