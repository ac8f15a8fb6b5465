import json
import sys
import time

import pandas as pd

start = time.perf_counter()
shots = pd.read_csv(sys.argv[1])
print(json.dumps({"seconds": time.perf_counter() - start, "check": len(shots)}))
