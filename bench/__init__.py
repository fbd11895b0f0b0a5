"""Speed and memory, each figure beside its baseline. Run one as `python -m bench.NAME`."""
