"""The schematic look of a glass, and where each element lies on the canvas."""
