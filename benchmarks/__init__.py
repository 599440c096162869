"""Speed and quality, each measured beside a peer or a baseline in one run. See docs/performance.md."""
