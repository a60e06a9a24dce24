import pytest
import streamlit as st


@pytest.fixture
def files(monkeypatch):
    """The content of each file that the app delivers."""
    delivered = []
    monkeypatch.setattr(
        st, "download_button", lambda label, content, *more, **named: delivered.append(content)
    )
    return delivered
