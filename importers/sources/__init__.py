"""One entry point for each kind of source: files, frames, graphs, DBLP and py2neo."""
