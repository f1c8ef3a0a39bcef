// A synthetic skills graph. People have rated skills, some ratings have lapsed, and skills have parents.
CREATE (code:Skill {name: 'Programming'}), (:Skill {name: 'Python'})-[:PART_OF]->(code),
       (:Skill {name: 'Cypher'})-[:PART_OF]->(code), (:Skill {name: 'Design'});
UNWIND range(0, 2) AS n CREATE (:Department {name: 'department ' + n});
UNWIND range(0, 11) AS n
MATCH (department:Department {name: 'department ' + n % 3})
CREATE (person:Person {employeeId: 100 + n, name: 'person ' + n % 11})-[:MEMBER_OF]->(department)
WITH n, person MATCH (skill:Skill) WHERE (n + size(skill.name)) % 3 > 0
CREATE (person)-[:HAS_SKILL {level: 1 + (n * 7 + CASE skill.name WHEN 'Python' THEN 3 WHEN 'Cypher' THEN n ELSE 1 END) % 5, since: 2015 + n}]->(skill)
FOREACH (_ IN CASE WHEN n % 4 = 0 THEN [1] END |
  CREATE (person)-[:HAS_SKILL {level: 5, since: 2010, validUntil: date('2015-01-01')}]->(skill));
MATCH (a:Person), (b:Person) WHERE b.employeeId - a.employeeId IN [1, 5]
CREATE (a)-[:WORKED_WITH]->(b)
