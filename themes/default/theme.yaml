name: default
description: A quiet theme for blogs and small sites, in light and dark, that needs no JavaScript.
config_schema:
  accent:
    type: color
    label: Accent colour
    help: For links and buttons. The dark scheme uses a lighter shade of it.
    default: "#a8431a"
  sidebar:
    type: toggle
    label: Show the pages of a section beside the text
    default: true
