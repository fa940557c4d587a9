"""What a sheet holds, as plain data, and the .xlsx writer."""
