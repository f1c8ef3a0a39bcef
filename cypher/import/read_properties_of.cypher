// Some properties of some objects, as a list for each that starts with its id.
// :param {ids: [], names: ['x', 'y']}
UNWIND $ids AS id
MATCH (object:SIoTObject {id: id})
RETURN collect([object.id] + [name IN $names | object[name]]) AS rows
