"""The glass: elements, fields and shapes, and the files that describe them. Knows no chip."""
