parameters: {C: -1/2}
bulk: u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])
left:
  - u[n+1, 0] = u[n+1, 1]
right:
  - u[n+1, J-1] = g
