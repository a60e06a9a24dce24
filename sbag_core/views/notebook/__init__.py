"""The library in a notebook: pictures, data frames and reports.

Plotly, pandas and the pages are imported on first use, so that `import sbag_core` stays quick.
"""
