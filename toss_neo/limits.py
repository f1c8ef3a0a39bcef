"""The stated limits. Past one, the input is refused at once."""

MAX_SIZE = 1_000
MAX_HOPS = 100
MAX_DEMANDS = 100_000
# Pairs of a demand and a candidate that serves it. A search holds about 60 bytes for each.
MAX_SERVED = 15_000_000
MAX_TOP = 1_000
MAX_SWEEP = 1_000
MAX_WEIGHT = 1e6
MAX_TIME_LIMIT = 7 * 24 * 3600
MAX_LINE_BYTES = 16 * 2**20
MAX_FIELD_CHARS = 2**20
# Neo4j's range index refuses keys of about 8 kB, and a character takes up to four bytes.
MAX_ID_CHARS = 1_000
MAX_COLUMNS = 20_000
MAX_LINKS = 50_000_000
MAX_SHARING = 5_000
MAX_AUTHORS = 5_000
MAX_NESTING = 100
MAX_DOCUMENT_BYTES = 512 * 2**20
MAX_UNPACKED_BYTES = 2**30
# For forms in which a few bytes can stand for many cells.
MAX_CELLS = 50_000_000
CACHE_MB = 256
