// An import runs this and never commits it. The id is unique, so a second import has to wait.
MERGE (lock:TossLock {id: 'import'})
SET lock.since = datetime()
