"""Sphinx builds the reference from the docstrings: sphinx-build docs/reference reference"""

from ncca_lattice import __version__

project, version = "ncca_lattice", __version__
extensions = ["sphinx.ext.autodoc", "numpydoc"]
default_role = "py:obj"  # A name in backticks links to its entry.
autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
numpydoc_show_class_members = False
html_theme_options = {"page_width": "1150px", "sidebar_width": "290px"}
html_sidebars = {"**": ["about.html", "searchfield.html", "navigation.html", "localtoc.html"]}
html_show_copyright = False
toc_object_entries_show_parents = "hide"
add_module_names = False
