"""What the window knows, apart from any widget: the open graph, its history, settings and jobs."""
