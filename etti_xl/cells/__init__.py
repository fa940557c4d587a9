"""Cell values to numbers, dates, tenors and tables, and back. All checks on input are here."""
