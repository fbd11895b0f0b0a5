"""An archivist's actions. Each is one function, one journal entry and one PREMIS event."""
