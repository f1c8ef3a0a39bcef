// Every index, those behind constraints too.
SHOW INDEXES YIELD type, entityType, labelsOrTypes, properties, owningConstraint
RETURN type, entityType AS entity, labelsOrTypes AS labels, properties,
  owningConstraint AS `constraint`
