"""The journal and the files in an S3-compatible bucket, under the names that they have in a folder."""
