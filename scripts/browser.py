"""browser.py QMPC [FOLDER]: opens the pages of `--html` in Chromium, and checks what a reader sees.

With a folder, it also leaves the pages and their screenshots there.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from selenium.webdriver import Chrome, ChromeOptions
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

DEALER = "eval --protocol vss-share -n 4 --corrupt-ids 1 --adversary silent"
LONG_RUN = "eval product -n 28 -t 1 --quorum-size 4 --ideal quorums --gadget lean --adversary random"


def started(profile: Path) -> Chrome:
    options = ChromeOptions()
    options.binary_location = shutil.which("chromium") or ""
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "window-size=1280,800", f"user-data-dir={profile}"):
        options.add_argument("--" + flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    return Chrome(service=Service(shutil.which("chromedriver") or ""), options=options)


def faults_of_first_screen(browser: Chrome, words: list[str]) -> list[str]:
    summary = browser.find_element(By.ID, "summary")
    faults = [f"the summary lacks '{word}'" for word in words if word not in summary.text]
    if summary.rect["y"] + summary.rect["height"] > browser.execute_script("return innerHeight"):
        faults.append("the summary goes beyond the first screen")
    if browser.execute_script("return document.documentElement.scrollWidth > innerWidth"):
        faults.append("the page is wider than the window")
    if browser.execute_script("return performance.getEntriesByType('resource').length"):
        faults.append("the page loads something")
    return faults + [entry["message"] for entry in browser.get_log("browser")]


def faults_of_folding(browser: Chrome) -> list[str]:
    def shown() -> int:
        return int(browser.execute_script("return [...document.querySelectorAll('.row')].filter(r => r.checkVisibility()).length"))

    messages = sum(int(re.findall(r"(\d+) message", stage.text)[0])
                   for stage in browser.find_elements(By.CSS_SELECTOR, "body > details > summary:has(b)"))
    faults = [] if messages >= 10000 else [f"the long run has only {messages} messages"]
    at_first = shown()
    if not 0 < at_first < 500:
        faults.append(f"{at_first} rows are unfolded at first")
    browser.find_element(By.CSS_SELECTOR, "body > details[open] > summary").click()
    if shown() != 0:
        faults.append("a stage does not fold")
    browser.find_elements(By.CSS_SELECTOR, "#summary a")[-1].click()
    if not browser.execute_script("const r = document.querySelector(':target'), y = r.getBoundingClientRect().top;"
                                  "return r.checkVisibility() && y >= 0 && y < innerHeight"):
        faults.append("a link of the summary does not lead to its row")
    return faults


def main(folder: Path, profile: Path) -> int:
    def visit(name: str, command: str) -> None:
        page = folder / f"{name}.html"
        subprocess.run([sys.argv[1], *command.split(), "--html", str(page)], check=True, stdout=subprocess.DEVNULL)
        browser.get(page.resolve().as_uri())
        browser.save_screenshot(str(folder / f"{name}.png"))

    with started(profile) as browser:
        visit("dealer", DEALER)
        told = ["Who cheated", "P1 dropped vss.deal", "dealer disqualified"]
        faults = faults_of_first_screen(browser, told)
        if "The simulator's run" not in browser.find_element(By.CLASS_NAME, "sides").text:
            faults.append("the simulator's run is not beside the real one")
        # The control: a summary that is pushed down must be noticed.
        browser.execute_script("document.querySelector('h1').style.marginTop = '900px'")
        if not faults_of_first_screen(browser, told):
            faults.append("the control was missed")
        visit("long", LONG_RUN)
        faults += faults_of_first_screen(browser, ["Who cheated"]) + faults_of_folding(browser)
    print("\n".join(faults) or "browser: the pages show who cheated, fold, and load nothing")
    return 1 if faults else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        kept = Path(sys.argv[2] if len(sys.argv) > 2 else scratch)
        kept.mkdir(exist_ok=True)
        sys.exit(main(kept, Path(scratch) / "profile"))
