"""`toss serve`: a page and an HTTP API, both thin skins on the public API.

Only `options` may be imported by a command that does not serve: the rest loads FastAPI.
"""
