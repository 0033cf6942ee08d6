title: Link
extends: post
fields:
  link: { type: url, label: Address, required: true }
