"""How often should each component be serviced?"""
