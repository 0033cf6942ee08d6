title: Dune shapes
description: Four kinds of dune. Each is a YAML record in flex-objects/dunes, and is also at /api/flex/dunes.
fields:
  name: { type: text, label: Name, required: true }
  description: { type: textarea, label: Description }
  wind:
    type: select
    label: Wind
    options: { one: From one direction, two: From two directions, many: From all around }
  migrates: { type: toggle, label: Migrates }
