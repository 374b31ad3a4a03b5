"""What each command says, before any format."""
