// A synthetic IT inventory. Servers run services and hang on switches, which stand in racks.
UNWIND range(0, 3) AS n
CREATE (:Switch {hostname: 'sw' + n, ports: 48})-[:MOUNTED_IN]->(:Rack {name: 'rack ' + n});
MATCH (a:Switch), (b:Switch) WHERE toInteger(right(b.hostname, 1)) = toInteger(right(a.hostname, 1)) + 1
CREATE (a)-[:CONNECTED_TO {gbps: 40}]->(b);
UNWIND ['dns', 'ldap', 'backup'] AS name CREATE (:Service {name: name, owner: 'it'});
UNWIND range(0, 11) AS n
MATCH (switch:Switch {hostname: 'sw' + n % 4})-->(rack:Rack)
CREATE (rack)<-[:MOUNTED_IN]-(server:Server {hostname: 'srv' + n, cores: 8 * (1 + n % 3), vendor: 'any'}),
       (server)-[:CONNECTED_TO {gbps: 10}]->(switch)
FOREACH (_ IN CASE WHEN n % 5 = 2 THEN [1] END | SET server:Decommissioned)
WITH n, server MATCH (service:Service) WHERE (n + size(service.name)) % 3 > 0
CREATE (server)-[:PROVIDES {availability: 60 + (n * 17 + size(service.name) * 7) % 40, port: 4000}]->(service)
