"""Linear systems: SDD matrices, preconditioners, power grids, responses and resistances."""
