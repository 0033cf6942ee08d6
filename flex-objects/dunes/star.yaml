_createdAt: 2026-01-02
name: Star
description: A peak with three or more arms. It grows upwards instead of travelling.
wind: many
migrates: false
