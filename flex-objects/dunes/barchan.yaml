_createdAt: 2026-01-04
name: Barchan
description: A crescent whose horns point downwind. It forms on hard ground where sand is scarce.
wind: one
migrates: true
