"""Images and text to frames. A frame has one bit for each element; the caller says which."""
