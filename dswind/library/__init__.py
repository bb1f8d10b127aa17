"""Our own files: the user's library, laid over the shipped one. docs/files.md has the formats."""
