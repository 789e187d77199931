"""The handbook: a page of proved formulas for each family, in Markdown, JSON, LaTeX and HTML."""
