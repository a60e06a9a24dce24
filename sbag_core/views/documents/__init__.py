"""Pages to hand over or print, with pictures that need no script."""
