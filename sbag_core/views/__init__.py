"""How is it shown? Sums and proofs, figures, the board and documents."""
