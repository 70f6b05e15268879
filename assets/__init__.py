"""Styles, icons and scripts. It is a package so that wheels carry it."""
