"""Who may do what: accounts, tablets, tokens and their roles."""
