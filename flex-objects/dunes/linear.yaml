_createdAt: 2026-01-03
name: Linear
description: A long ridge that grows at its tip, and can run on for a hundred kilometres.
wind: two
migrates: false
