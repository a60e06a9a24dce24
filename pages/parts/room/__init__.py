"""The room on the web: its routes, its own port, and the teacher's console."""
