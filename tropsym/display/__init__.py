"""What is said about each result, and how it is written as text, LaTeX, Markdown and JSON."""
