"""The Current charges tab."""
