"""The live board: what Python works out for it, and in web/ the scripts that draw it."""
