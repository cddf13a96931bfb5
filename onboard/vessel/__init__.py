"""The vessel: her particulars, booklet tables and hull geometry."""
