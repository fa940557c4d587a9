"""Arrays in, arrays out. Nothing here knows a cell, a file or Excel."""
