name: docs
description: The default theme for manuals, with the whole tree in a sidebar and a table of contents.
parent: default
