"""The sidebar: one set of controls for the scenario that every page shares."""
