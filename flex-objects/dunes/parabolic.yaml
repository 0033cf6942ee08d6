_createdAt: 2026-01-01
name: Parabolic
description: A hairpin whose arms trail upwind, pinned down by plants.
wind: one
migrates: true
