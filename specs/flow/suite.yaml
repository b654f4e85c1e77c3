title: The boundary conditions of flow codes, verified
reference: >-
  The catalogue that `lbmverify list` shows. The flow runs from left to right, so the left side is an inlet and the
  right side an outlet. The verdicts are ours; each rule's file names the work that it comes from.
strict: true
