"""What each action in the sidebar does. Pure functions: the browser holds the editor's state between them."""

from callbacks.editing.actions import Action, act
from callbacks.editing.choices import opened, with_plant_in_market
from callbacks.editing.edits import problems

__all__ = ["Action", "act", "opened", "problems", "with_plant_in_market"]
