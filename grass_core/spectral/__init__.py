"""What eigenvectors give: cuts, drawings, layouts and spectra."""
