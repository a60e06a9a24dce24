"""streamlit run app.py"""

from pages.parts.registry import run

if __name__ == "__main__":
    run()
