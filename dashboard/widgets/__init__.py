"""The pieces that every page is made of. They build components; pages register the callbacks."""
