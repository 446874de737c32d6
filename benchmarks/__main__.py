"""Every benchmark of speed, each in a process of its own: python -m benchmarks"""

import os
import platform
import subprocess
import sys

MODULES = ("frames", "second_order", "commands", "girder", "moving_loads", "trains")

print(f"Python {platform.python_version()} on {os.cpu_count()} cores", flush=True)
missed = []
for module in MODULES:
    print(f"\nbenchmarks.{module}", flush=True)
    if subprocess.run([sys.executable, "-m", f"benchmarks.{module}"]).returncode:
        missed.append(module)
print(f"\nA target is missed, or a run fails, in: {', '.join(missed)}." if missed else "\nEvery target is met.")
sys.exit(1 if missed else 0)
