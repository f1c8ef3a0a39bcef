// Some properties of every object, as a list for each that starts with its id.
// :param {names: ['x', 'y']}
MATCH (object:SIoTObject) WHERE object.id IS NOT NULL
RETURN collect([object.id] + [name IN $names | object[name]]) AS rows
