// Every name that a property has or once had.
CALL db.propertyKeys() YIELD propertyKey
RETURN collect(propertyKey) AS names
