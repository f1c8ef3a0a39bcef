"""What is asked: the options of a query, and how their values are written."""

from toss_neo.query.query import COSTS, Id, Query

__all__ = ["COSTS", "Id", "Query"]
