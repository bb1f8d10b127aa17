"""Each result laid out as a figure, once for all devices."""
