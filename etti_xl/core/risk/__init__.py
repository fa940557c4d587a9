"""What a portfolio is worth on a curve, and how that moves."""
