"""Small controls and dialogs that the other parts of the window are built from."""
