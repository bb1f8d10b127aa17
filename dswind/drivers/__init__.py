"""Any table or figure, on one device."""
