// How much memory all transactions together may take.
SHOW SETTINGS 'dbms.memory.transaction.total.max' YIELD value
RETURN toString(value) AS size
