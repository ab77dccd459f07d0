"""Recent: the estimates that were lately handed over or left unfinished."""
