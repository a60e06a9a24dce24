"""The kinds of round. Each checks and evaluates its answers, and says what is shown of them."""
