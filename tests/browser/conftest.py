"""Real Chromium for the tests of every HTML report: ask for the `page` fixture."""

import pytest

from chromium import Page, start_chromium


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    driver = start_chromium(tmp_path_factory.mktemp("chromium"))
    yield driver
    driver.quit()


@pytest.fixture
def page(browser):
    """Fails the test on any message in the console, a refused request among them."""
    opened = Page(browser)
    yield opened
    assert opened.console() == []
