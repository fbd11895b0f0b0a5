"""What all XML formats share: tolerant reading, writing, and repair against a grammar."""
