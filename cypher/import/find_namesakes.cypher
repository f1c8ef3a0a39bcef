// The objects that hold one of these values in a property, such as a hardware address.
// :param {name: 'serial', values: ['A1']}
MATCH (object:SIoTObject) WHERE object[$name] IN $values
RETURN object.id AS id, object[$name] AS value
