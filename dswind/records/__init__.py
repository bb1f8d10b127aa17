"""Small typed values. Only `arrays`, `extremes` and `observations` may import numpy."""
