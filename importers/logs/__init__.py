"""What a log of reports means: how reliably each object gave a value for each task."""
