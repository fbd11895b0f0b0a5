"""Full-text search: an index in the cache that follows the journal."""
