"""A calculation as a document: expressions, tables, figures and checks. No mechanics and no file formats."""
