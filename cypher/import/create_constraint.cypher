// Make ids unique under a label, which also indexes them. An import runs it for each of its labels.
CREATE CONSTRAINT IF NOT EXISTS FOR (node:SIoTObject) REQUIRE node.id IS UNIQUE
