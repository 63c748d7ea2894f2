"""The tabs of the window, each of which shows the open graph or its family."""
