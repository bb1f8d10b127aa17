"""The steps of a study. Every result carries its `Basis`, so all outputs say the same."""
