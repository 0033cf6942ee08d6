timezone: UTC

languages:
  supported: [en, de]
  default: en

images:
  allowed_sizes: [240, 320, 640, 768, 800, 1024, 1280, 1536, 1920]
