title: Outlets that let sound out
reference: >-
  The figures of docs/guides/outlets.md. The flow runs from left to right, and the inlet is bounce-back unless a claim
  names another.
strict: true
