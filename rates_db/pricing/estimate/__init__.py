"""A year of usage estimated from less: a few bills, a yearly total or dollars."""
