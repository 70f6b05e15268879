"""What Stoker teaches: the lessons, and the paper's figures and claims. Nothing here knows of Dash."""
