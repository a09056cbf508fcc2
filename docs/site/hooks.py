"""Fit pages that are written for a checkout to the site, and check that the reference is whole."""

import logging
import posixpath
import re
from collections.abc import Iterator
from typing import Any

import griffe
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.pages import Page

log = logging.getLogger("mkdocs.hooks")

FENCE = re.compile(r"^(```\w+) (\w+)=(\S+)$", re.MULTILINE)
"""The start of a code block with a note for the tests, such as ``python file=study.py``."""
LINK_UPWARD = re.compile(r"\[([^\]]+)\]\((\.\./[^)#]*)[^)]*\)")
PACKAGE_HEADING = re.compile(r"## `(harness[\w.]*)`")


def on_page_markdown(markdown: str, page: Page, **_: Any) -> str:
    """Rewrite what only a checkout understands."""
    markdown = FENCE.sub(plain_fence, markdown)
    markdown = LINK_UPWARD.sub(lambda link: link_within_site(link, page), markdown)
    if page.file.src_uri == "api.md":
        markdown = "\n".join(linked_to_reference(markdown.splitlines()))
    return markdown


def plain_fence(fence: re.Match[str]) -> str:
    """Show a block's file name as its title, and drop any other note."""
    start, key, value = fence.groups()
    return f'{start} title="{value}"' if key == "file" else start


def link_within_site(link: re.Match[str], page: Page) -> str:
    """Name a file outside docs/ by its path, since the site does not have it."""
    text, target = link.groups()
    path = posixpath.normpath(posixpath.join("docs", posixpath.dirname(page.file.src_uri), target))
    return link[0] if path.startswith("docs/") else f"{text} (`{path}` in a checkout)"


def linked_to_reference(lines: list[str]) -> Iterator[str]:
    """Link each name in the first column of the API's tables to its docstring."""
    package = None
    for line in lines:
        if line.startswith("## "):
            heading = PACKAGE_HEADING.fullmatch(line)
            package = heading[1] if heading else None
        if package and line.startswith("| `"):
            names, rest = line.split(" | ", 1)
            line = re.sub(r"`(\w+)`", rf"[`\1`][{package}.\1]", names) + " | " + rest
        yield line


def public_names(package: griffe.Module) -> Iterator[str]:
    """Give the full name of everything in the ``__all__`` of a package and of its subpackages."""
    for name in package.exports:
        if package[name].is_module:
            yield from public_names(package[name])
        else:
            yield f"{package.path}.{name}"


def on_post_build(config: MkDocsConfig) -> None:
    """Warn of each public name that no page of the reference has, which fails the build."""
    docstrings = config.plugins["mkdocstrings"]
    handler = docstrings.get_handler("python")
    for name in public_names(handler.collect("harness", handler.get_options({}))):
        if name not in docstrings.handlers.inventory:
            log.warning("No page in docs/reference/ has `::: %s`.", name)
