# Both boundaries at once: bounce-back at the inlet and anti-bounce-back at the outlet, at inflow speed 0.05.

- &channel
  id: channel.together
  statement: At ω = 1.94, a D2Q9 channel of 30 nodes has the spectral radius 1.000175, at ky = 0.17.
  source: The whole channel
  kind: channel
  scheme: d2q9-isothermal
  for: {omega: 1.94, J: 30}
  expect: {verdict: growing, radius: 1.000175, wave_number: 0.17}

- <<: *channel
  id: channel.inlet-alone
  statement: At ω = 1.94, the inlet of that channel has no growing mode by itself.
  kind: tangential
  for: {omega: 1.94}
  expect: {verdict: no growing mode}

- <<: *channel
  id: channel.outlet-alone
  statement: At ω = 1.94, the outlet of that channel has no growing mode by itself.
  kind: tangential
  for: {omega: 1.94}
  given: {side: right}
  expect: {verdict: no growing mode}
