"""What BagIt and E-ARK share: both wrap files and descriptions, and vouch for them with checksums."""
