"""Made-up depots whose truth is known, and a score for the advice that their logs lead to."""
