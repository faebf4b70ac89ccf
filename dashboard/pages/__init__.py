"""Each page has a ``layout`` and a ``register`` that adds its callbacks to the app."""
