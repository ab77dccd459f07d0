"""Which boxes the form shows, and what each of them says. No Qt here."""
