"""Checks CMS signatures offline. Start at `verification.verify_signature`."""
