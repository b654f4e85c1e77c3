title: Where the walls of lattice Boltzmann schemes are, and how much they slip
reference: >-
  Classical results, derived here from each rule's steady solutions. A claim's source names those to whom the result is
  usually credited; it was not checked against their texts.
strict: true

outline:
  The classical walls: [Ginzburg; He et al., Linear Bouzidi, Ginzburg et al., Cui et al.]
  The bulk: [Magic values]

notation:
  Λ₊, Λ₋: 1/ω − 1/2 for the even rate and for the odd rate. Specs write them Le and Lo.
  Λ: Their product, the magic parameter.
  q: How far the wall lies beyond the last node.
  position: The distance beyond the last node at which a steady linear profile takes the wall's value.
  slip: −8u/u″ at that position, for the parabola u that a uniform force drives.
