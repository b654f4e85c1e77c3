title: The boundary conditions of flow codes, verified
reference: >-
  The catalogue that `lbmverify list` shows. The flow runs from left to right, so the left side is an inlet and the
  right side an outlet. The verdicts are ours; each rule's file names the work that it comes from.
waivers:
  "*.yaml left *": &rules >-
    Many changes to a rule move no verdict, or are no change on some lattices. The tests hold each rule, term by term,
    against a D2Q9 code that is written separately.
  "*.yaml right *": *rules
