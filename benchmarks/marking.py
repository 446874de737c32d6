"""How often the planted mistake is a worksheet's first finding: python -m benchmarks.marking [TRIALS]

It needs the test extra, since IronCalc carries each mistake forward.
"""

import sys
import tempfile
from pathlib import Path

from tests.checking.test_worksheets import SUBJECTS
from tests.support.models import template
from tests.support.trials import Trial

if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 5
    totals = {15: 0, 4: 0}
    with tempfile.TemporaryDirectory() as folder:
        for name, method in SUBJECTS:
            trial = Trial(template(name), method, Path(folder))
            line = f"{name:26}{method or '':22}false alarms at 4 digits: {len(trial.mark(trial.entries(4)).findings)}"
            for figures in totals:
                found = (trial.planted(seed, figures) for seed in range(count))
                misses = [cell for cell, review in found if not review.findings or review.findings[0].cells != (cell,)]
                totals[figures] += count - len(misses)
                line += f"; missed at {figures} digits: {', '.join(misses) or 'none'}"
            print(line, flush=True)
    for figures, hits in totals.items():
        print(f"Entries to {figures} digits: the planted cell came first in {hits} of {count * len(SUBJECTS)}.")
