"""The HTML report of a 100 km road in Chromium, beside that of a 1 km road.

Run: /usr/bin/python3 tests/bench/html_bench.py [build/roadlint]
"""

import json
import pathlib
import resource
import statistics
import subprocess
import sys
import tempfile

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent / "browser"))
from chromium import Page, start_chromium  # noqa: E402
from long_road import write_long_road  # noqa: E402

FRAMES = 60
# One action a frame. Returns the milliseconds from each frame to the next.
ANIMATE = """
const [name, frames, done] = arguments;
const wheel = (selector, turn) => {
  const node = document.querySelector(selector), {x, y} = node.getBoundingClientRect();
  node.dispatchEvent(new WheelEvent('wheel', {...turn, clientX: x + 450, clientY: y + 30,
                                              bubbles: true, cancelable: true}));
};
const act = {
  zoom: i => wheel('.axis canvas', {deltaY: i < frames / 2 ? -60 : 60}),
  pan: i => wheel('.axis canvas', i ? {deltaX: 4} : {deltaY: -150}),
  cursor: i => document.querySelector('.diagrams').dispatchEvent(
      new PointerEvent('pointermove', {clientX: 100 + 10 * i, clientY: 500})),
  filter: () => document.querySelector('.list [value=pass]').click(),
}[name];
const times = [];
const step = () => {
  times.push(performance.now());
  if (times.length > frames) return done(times.slice(1).map((time, i) => time - times[i]));
  act(times.length - 1);
  requestAnimationFrame(step);
};
requestAnimationFrame(step);"""


def thread_ms(page):
    """Processor time of the page's main thread."""
    metrics = page.devtools("Performance.getMetrics")["metrics"]
    return 1000 * next(each["value"] for each in metrics if each["name"] == "ThreadTime")


def write_report(program, folder, km):
    road = write_long_road(folder / "road.json", 1000 * km)
    for language in ("it", "en"):
        path = folder / f"{km}.{language}.html"
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run([program, "check", road, "--lang", language, "-o", path],
                       capture_output=True)
        seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
        print(f"{km} km, {language}: {path.stat().st_size / 1e6:.2f} MB, {seconds:.2f} s of CPU")
    done = subprocess.run([program, "check", road, "--format", "json"], stdout=subprocess.PIPE)
    result = json.loads(done.stdout)["alignments"][0]
    print(f"  {len(result['elements'])} elements, {len(result['findings'])} findings, of which "
          f"{sum(f['verdict'] in ('fail', 'advice') for f in result['findings'])} fail or advise")
    return path


def measure(page, path):
    page.devtools("Performance.enable")
    page.open(path)
    elapsed = page.run("return performance.now()")
    print(f"  load to first drawing: {elapsed:.0f} ms, main thread {thread_ms(page):.0f} ms")
    page.run("document.querySelector('.explorer').scrollIntoView()")
    page.settle()
    for name in ("zoom", "pan", "cursor", "filter"):
        before = thread_ms(page)
        times = page.driver.execute_async_script(ANIMATE, name, FRAMES)
        print(f"  {name}: frame {statistics.median(times):.0f} ms (slowest {max(times):.0f}), "
              f"main thread {(thread_ms(page) - before) / FRAMES:.1f} ms a frame")


def main(program="build/roadlint"):
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        for km in (1, 100):
            path = write_report(program, folder, km)
            driver = start_chromium(folder / f"profile{km}")
            try:
                measure(Page(driver), path)
            finally:
                driver.quit()


if __name__ == "__main__":
    main(*sys.argv[1:])
