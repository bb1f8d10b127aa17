"""Other people's files. A format's module says which column is which; `columns` reads them."""
