"""Reading and writing text safely, whatever it holds."""
