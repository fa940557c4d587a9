"""Downloaded csv and spreadsheet files to tables."""
