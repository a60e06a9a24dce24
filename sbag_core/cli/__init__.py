"""The sbag command."""
