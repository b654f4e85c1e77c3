title: The catalogue's rules with other collisions, and in three dimensions
reference: >-
  The tables of docs/reference/catalogue.md. Every verdict is also held against a nonlinear run. The flow runs from left to right
  at the speed 0.05, or rests beside a wall.
strict: true
