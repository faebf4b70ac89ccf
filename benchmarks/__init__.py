"""Each ``bench_*`` module has ``measure()``, which yields Measurements. Run ``python -m benchmarks``."""
