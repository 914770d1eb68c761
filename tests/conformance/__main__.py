"""Runs Debian's piglit from the lists here. A skip, or any message of the validation layer, is a failure."""

import argparse
import os
import platform
import re
import shlex
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from peers import NO_MESA, TOOLS, report, rows, run

HERE = Path(__file__).parent
PIGLIT = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH"), "piglit")

parser = argparse.ArgumentParser(prog="./dev conformance", description=__doc__)
parser.add_argument("launcher", help=argparse.SUPPRESS)
parser.add_argument("lists", nargs="*", default=["gl11", "gl15", "extensions", "winsys"],
                    help="gl11, gl15, extensions or winsys")
parser.add_argument("--only", default="", help="only tests whose name has this in it")
parser.add_argument("--bare", action="store_true", help="on a device with no optional feature")
device = parser.add_mutually_exclusive_group()
device.add_argument("--swiftshader", action="store_true", help="on SwiftShader")
device.add_argument("--profile", choices=["discrete", "amd", "tiler"], help="on lavapipe disguised as this GPU")
options = parser.parse_intermixed_args()

variables = NO_MESA | {"PIGLIT_SOURCE_DIR": str(PIGLIT), "PIGLIT_PLATFORM": "glx", "PUMICE_VALIDATE": "1",
                       "PUMICE_BARE": str(int(options.bare))}
if options.swiftshader:
    variables["VK_ICD_FILENAMES"] = "/usr/lib/chromium/vk_swiftshader_icd.json"
if options.profile:
    disguise = Path(options.launcher).resolve().parents[1] / "tests/disguise"
    variables |= {"TEST_PROFILE": options.profile, "LD_LIBRARY_PATH": str(disguise),
                  "VK_ICD_FILENAMES": f"/usr/share/vulkan/icd.d/lvp_icd.{platform.machine()}.json"}
    if not re.search(r"^\* .*(discrete|integrated) GPU", run([options.launcher, "--info"], variables)[1], re.M):
        sys.exit(f"the disguise was not loaded from {disguise}")


def check(row: list[str]) -> str | None:
    program, *arguments = shlex.split(row[1])
    with tempfile.TemporaryDirectory() as folder:
        status, output = run([TOOLS / "with-display", options.launcher, PIGLIT / "bin" / program, *arguments, "-auto"],
                             variables, folder=folder)
    results = re.findall(r'PIGLIT: \{"result": "(\w+)"', output)
    if status == 0 and results[-1:] in (["pass"], ["warn"]) and not re.search('"fail"|pumice: .*validation', output):
        return None
    return f"{row[0]}: status {status}\n{output[-600:]}"


tests = [row for name in options.lists for row in rows(HERE / f"{name}.txt") if options.only in row[0]]
with ThreadPoolExecutor(os.cpu_count()) as pool:
    sys.exit(report(list(filter(None, pool.map(check, tests))), len(tests)))
