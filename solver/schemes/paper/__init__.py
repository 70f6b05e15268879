"""The explicit finite-difference scheme of Safarov and Atkinson, for reproducing their figures."""
