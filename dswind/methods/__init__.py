"""Pure functions on arrays: no files, no printing. docs/methods.md gives the sources."""
