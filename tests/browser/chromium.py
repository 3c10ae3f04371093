"""Headless Chromium on file:// pages, through Selenium."""

import os
import pathlib
import shutil

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--disable-dev-shm-usage", "--disable-smooth-scrolling"]


def start_chromium(profile):
    program, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not program or not driver:
        raise RuntimeError("chromium and chromedriver must be on PATH: see cmake/packages/test.txt")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    for flag in [*FLAGS, f"--user-data-dir={profile}"]:
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium does not start as root without it
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
    # Chromium has an allocator of its own, and does not start under a sanitizer's.
    plain = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
    return webdriver.Chrome(service=Service(driver, env=plain), options=options)


class Page:
    def __init__(self, driver):
        self.driver = driver

    def open(self, path, width=1400, height=900, scripts=True, media="", fragment=""):
        self.driver.get("about:blank")
        self.devtools("Emulation.setDeviceMetricsOverride", width=width, height=height,
                      deviceScaleFactor=1, mobile=False)
        self.devtools("Emulation.setScriptExecutionDisabled", value=not scripts)
        self.devtools("Emulation.setEmulatedMedia", media=media)
        self.driver.get(pathlib.Path(path).resolve().as_uri() + fragment)
        if scripts:
            self.settle()
        return self

    def devtools(self, command, **parameters):
        return self.driver.execute_cdp_cmd(command, parameters)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def settle(self):
        """Waits until what the page has asked to draw is drawn."""
        self.driver.execute_async_script(
            "const next = requestAnimationFrame; next(() => next(() => next(arguments[0])))")

    def one(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        """The text of each match that is displayed, with plain spaces."""
        return self.run("return [...document.querySelectorAll(arguments[0])]"
                        ".filter(each => each.checkVisibility())"
                        ".map(each => each.innerText ?? each.textContent)"
                        r".map(text => text.replaceAll('\u00a0', ' '))", selector)

    def overflow(self):
        """By how many pixels the page is wider than the window."""
        return self.run("const root = document.documentElement;"
                        "return root.scrollWidth - root.clientWidth")

    def console(self):
        """The warnings and errors since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]
