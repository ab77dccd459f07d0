"""Usage and a range of bills for a home that is described, not metered. docs/homes.md gives the method."""
