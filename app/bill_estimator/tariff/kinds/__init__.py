"""Each kind of charge, with all that is its own except its arithmetic. `tariff.charges` lists them."""
