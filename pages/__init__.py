"""One short file a page. Each is named as its address and defines `show`."""
