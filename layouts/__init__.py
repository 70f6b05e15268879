"""Pages, controls and figures: functions from data to components."""
