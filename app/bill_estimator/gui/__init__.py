"""The widgets and their view model. Nothing here does arithmetic on money."""
