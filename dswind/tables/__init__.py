"""Each result laid out as a table, once for all devices."""
