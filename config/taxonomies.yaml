version: 1

tag:
  label: Tags
  terms:
    sand:
      label: Sand
      description: Grains between a sixteenth of a millimetre and two millimetres across, and what they get up to.
    ripples:
      label: Ripples
      parent: sand
    wind:
      label: Wind
    sound:
      label: Sound
