"""A report as LaTeX that pdfLaTeX compiles, whatever the specs' text holds."""
