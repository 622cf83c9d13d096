"""What each charge is billed on, for checking a filed bill and for pricing a new one."""
