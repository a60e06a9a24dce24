"""Tables: delimited text, frames and workbooks."""
