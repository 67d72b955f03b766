"""What a department sets up: its procedures, its kits and gateways, dispatch pages in, and webhooks out."""
