"""streamlit run app.py"""

import streamlit as st
from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware

from pages.parts import registry, scripts

# Streamlit sends its own scripts uncompressed. A higher level saves little, and takes much longer.
app = st.App(
    registry.run,
    routes=[scripts.ROUTE],
    middleware=[Middleware(GZipMiddleware, compresslevel=4)],
)
