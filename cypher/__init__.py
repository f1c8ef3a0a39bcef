"""Every query that toss-neo runs, one a file. `toss cypher` lists them."""
