"""One module for each page: it registers the page's layout, panels and downloads."""
