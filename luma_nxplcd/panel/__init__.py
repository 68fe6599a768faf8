"""Opens a glass from any source: a built-in name, keywords, a panel file or an importer."""
