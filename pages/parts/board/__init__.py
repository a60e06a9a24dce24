"""The thin adapters between Streamlit and the board, or the lesson player around it."""
