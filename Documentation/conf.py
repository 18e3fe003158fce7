# SPDX-License-Identifier: MIT
"""Sphinx settings. scripts/docs supplies KERNEL_TOOLS and D3DCOPY_VERSION."""

import os
import sys
from pathlib import Path

_tools: Path = Path(os.environ["KERNEL_TOOLS"])
sys.path.insert(0, str(_tools / "Documentation" / "sphinx"))

project: str = "d3dcopy"
version: str = os.environ["D3DCOPY_VERSION"]
release: str = version

# automarkup links the functions and structures that comments name.
extensions: list[str] = ["kerneldoc", "automarkup"]
kerneldoc_bin: str = str(_tools / "scripts" / "kernel-doc")
kerneldoc_srctree: str = str(Path(__file__).resolve().parents[1])

primary_domain: str = "c"
highlight_language: str = "none"
c_id_attributes: list[str] = ["__iomem", "__user"]
# A link to a missing function is a warning. Types may be opaque, or Linux's.
nitpicky: bool = True
nitpick_ignore_regex: list[tuple[str, str]] = [("c:(identifier|type)", ".*")]
# It would turn the two hyphens of an option into a dash.
smartquotes: bool = False

html_theme: str = "sphinx_rtd_theme"
html_static_path: list[str] = ["static"]
html_css_files: list[str] = ["manual.css"]
html_show_copyright: bool = False
html_show_sourcelink: bool = False
