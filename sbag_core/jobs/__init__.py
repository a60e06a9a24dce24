"""Work that the app can run in a process of its own."""
