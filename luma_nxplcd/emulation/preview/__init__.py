"""Pictures of a glass: PNG, GIF, SVG, terminal and window. It needs no chip model."""
