// A graph as format 1 stores it. Every later release must open it: never edit this file.
CREATE (:TossMeta {format: 1, generation: 'c0ffee', staged: false, writer: 'an import'}),
  (a:SIoTObject {id: 'a', name: 'Alpha', elevation: 1700}),
  (b:SIoTObject {id: 'b', name: 'Beta'}),
  (c:SIoTObject {id: 'c'}),
  (d:SIoTObject {id: '007'}),
  (rain:Task {id: 'rain'}),
  (snow:Task {id: 'snow'}),
  (a)-[:SOCIAL]->(b), (c)-[:SOCIAL]->(b), (c)-[:SOCIAL]->(d),
  (a)-[:ACCURACY {weight: 0.75}]->(rain),
  (b)-[:ACCURACY {weight: 0.5}]->(snow),
  (c)-[:ACCURACY {weight: 0.125}]->(rain),
  (d)-[:ACCURACY {weight: 1.0}]->(snow)
