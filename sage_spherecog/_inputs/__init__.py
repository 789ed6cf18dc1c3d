"""From Sage's objects, arrays and files to a complex."""
