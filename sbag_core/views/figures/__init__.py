"""Core objects in, Plotly figures out."""
