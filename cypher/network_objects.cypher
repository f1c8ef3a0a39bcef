// The nodes of the social graph: the objects, and any that only relay.
// Here and in other files, a clause in a comment is one filter, which a search switches on when
// the query has that option. To do the same, take off the comment's marks and the option's name,
// and put your condition for the word in angle brackets: relay.role <> 'end', link.rssi >= -85.
CYPHER 5
MATCH (relay:SIoTObject)
WHERE true /* down: AND <relay> */ /* relay_where: AND <relay> */ /* reach: AND <relay> */
RETURN collect(id(relay)) AS nodes
