"""What Italian costs a road with thousands of warnings, beside the same run in English.

PYTHONPATH=build/python /usr/bin/python3 tests/bench/translation_bench.py
"""

import time

import roadlint

COUNT = 5000
LINES = "".join(f'<Line length="90"><Start>0 {100 * i}</Start><End>0 {100 * i + 100}</End></Line>\n'
                for i in range(COUNT))
ROAD = ('<LandXML><Units><Metric linearUnit="meter"/></Units><Alignments><Alignment name="A">'
        f"<CoordGeom>{LINES}</CoordGeom></Alignment></Alignments></LandXML>")

for language in "en", "it":
    began = time.process_time()
    warnings = roadlint.parse(ROAD, lang=language).inspect().warnings
    print(f"{language}: {len(warnings)} warnings in {time.process_time() - began:.3f} s of CPU")
