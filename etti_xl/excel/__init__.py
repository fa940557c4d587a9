"""All that knows Excel: worksheet functions, ribbon macros, VBA, the add-in builder and the installer."""
