"""The CKAN extension of querybox."""
