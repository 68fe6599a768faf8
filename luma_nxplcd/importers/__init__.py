"""Other people's files in, a described glass and its doubts out."""
