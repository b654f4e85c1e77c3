title: Boundary conditions for a two-velocities lattice Boltzmann scheme, verified
strict: true
reference: >-
  T. Bellotti, Consistency and stability of boundary conditions for a two-velocities lattice Boltzmann scheme,
  arXiv:2407.02009. Misprints are those of the text that we checked, which may differ from the journal's version.

# The two theorems of the introduction have no number there. Definition 1 and Theorem 1 are quoted from Strikwerda's
# book, and Remarks 2 and 3 assert nothing that can be checked.
statements: [Informal theorem 1, Informal theorem 2, Prop. 1, Remark 1, Prop. 2, Conjecture 1, Prop. 3, Prop. 4, Table 1,
             Table 2, Prop. 5, Lemma 1, Lemma 2, Lemma 3, Prop. 6, Remark 4, Remark 5, Lemma 4, Lemma 5, Lemma 6,
             Lemma 7, Theorem 2, Prop. 7]

outline:
  The introduction and the scheme: [Informal theorem 1, Informal theorem 2, Introduction, Section 1]
  Corresponding finite-difference schemes: [Section 2, Prop. 1, Remark 1, Prop. 2, Conjecture 1, Remark 2]
  Consistency: [Section 3, Section 3.1, Prop. 3, Prop. 4, Section 3.2]
  Convergence in simulations: [Section 3.3, Table 1, Table 2]
  GKS stability: [Section 4, Prop. 5, Remark 3, Lemma 1, Lemma 2, Section 4.1, Theorem 1, Lemma 3, Prop. 6, Figure 2]
  Growth in simulations: [Section 4.2, Figure 3, Figure 4, Figure 5]
  Matrices and pseudospectra: [Remark 4, Remark 5, Section 4.3, Figure 6, Figure 7, Figure 9, Figure 10, Prop. 7,
                               Figure 11]
  Limit spectra and the counting theorem: [Lemma 4, Lemma 5, Lemma 6, Figure 8, Lemma 7, Theorem 2]
  Conclusions and appendices: [Section 5, Appendix A, Appendix B]

findings:
  Props. 1, 2 and 3 are proved for every σ.:
    [fd.bulk, fd.extrapolation.first-step, fd.extrapolation.later.every-order, modified.extrapolation.*]
  Conjecture 1 is a theorem, once a slip in its second step is mended.: [fd.f-later, fd.f-first-steps.*]
  The "probably" of Prop. 6 can go, for every order σ.: [gks.extrapolation-high-order.*]
  The pole orders of the outflow's reflection coefficient hold for every order σ.:
    [reflection.extrapolation.undamped, reflection.extrapolation.inflow]
  F is GKS-stable at every outflow, which the paper checks numerically at given values of ω.: [gks.f.outflow*]
  The inclusions of Lemma 7 are equalities, for every σ.: [spectrum.isolated.every-order.*]
  Theorem 2's counts are proved for every σ, ω and C, by another route than the paper's.: [counting.theorem.every-order.*]
  On every mesh, the spectra of the LBM and FD matrices differ in one eigenvalue at most (σ ≤ 4, and F).:
    [matrix.lbm-versus-fd.extrapolation, matrix.lbm-versus-fd.f]
  At ω = 1.98 and C = −1/2, the last unstable mesh of E2, E3 and E4 is found exactly, and every finer mesh is stable.:
    [coarse.threshold.extrapolation]
  Refining the mesh can make a stable scheme unstable.: [coarse.threshold.not-monotone]
  At ω = 1.6 and C = 1/2, whether E1 and F are stable depends on the parity of J.: [coarse.inflow.parity-*]
  At ω = 2, the introduction's order 2 for σ ≥ 2 holds only for T < L/|V|.:
    [convergence.final-time*, convergence.after-reflection]
  The error of order 3/2 has a constant that can be derived, 0.08380 for E1 and 0.2638 for F in Table 1.:
    [convergence.constant.*]

notation:
  Eσ: Extrapolation of order σ at the outflow, such as E1 or E2.
  F: The outflow condition O-BC-F, a Neumann condition on u with the other moment at equilibrium.
  C, ω, λ, J: The Courant number V/λ, the relaxation parameter ω, the lattice velocity λ, the number of nodes.
  fp, fm, u[n, j]: The populations f⁺ and f⁻, and the conserved moment at step n and node j.
  Informal theorem 1, 2: The two theorems of the introduction, on the order and stability of Eσ and on counting eigenvalues.
  g, S: The inflow datum and the boundary source.
  z, κ, Pi: The shifts in time and in space, and the product Π of the two roots κ.
