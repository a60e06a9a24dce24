"""streamlit run app.py"""

import streamlit as st
from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware

from pages.parts import registry, scripts
from pages.parts.room import port, routes

# Streamlit sends its own scripts uncompressed. A higher level saves little, and takes much longer.
app = st.App(
    registry.run,
    lifespan=port.lifespan,
    routes=[scripts.ROUTE, *routes.IN_APP],
    middleware=[Middleware(GZipMiddleware, compresslevel=5)],
)
