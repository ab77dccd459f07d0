"""A billing system's export: finding its columns, and reading each row as a service and an amount."""
