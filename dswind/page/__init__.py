"""Tables, figures and documents, described once for every device."""
