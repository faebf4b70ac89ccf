"""One module for each tab. The summary is ``tasks`` for a policy, and otherwise ``cycle``."""
