title: Boundary conditions for a two-velocities lattice Boltzmann scheme, verified
reference: >-
  T. Bellotti, Consistency and stability of boundary conditions for a two-velocities lattice Boltzmann scheme,
  arXiv:2407.02009. Misprints are those of the text that we checked, which may differ from the journal's version.

# Definition 1 and Theorem 1 are quoted from Strikwerda's book, and Remarks 2 and 3 assert nothing that can be checked.
statements: [Prop. 1, Remark 1, Prop. 2, Conjecture 1, Prop. 3, Prop. 4, Table 1, Table 2, Prop. 5, Lemma 1, Lemma 2,
             Lemma 3, Prop. 6, Remark 4, Remark 5, Lemma 4, Lemma 5, Lemma 6, Lemma 7, Theorem 2, Prop. 7]

outline:
  The scheme: [Section 1]
  Corresponding finite-difference schemes: [Section 2, Prop. 1, Remark 1, Prop. 2, Conjecture 1, Remark 2]
  Consistency and convergence: [Section 3, Section 3.1, Prop. 3, Prop. 4, Section 3.2, Table 1, Table 2, Section 3.3,
                                Introduction]
  GKS stability: [Section 4, Prop. 5, Remark 3, Lemma 1, Lemma 2, Section 4.1, Theorem 1, Lemma 3, Prop. 6, Figure 2]
  Growth in simulations: [Section 4.2, Figure 3, Figure 4, Figure 5]
  Spectra and pseudospectra: [Remark 4, Remark 5, Section 4.3, Figure 6, Figure 7, Lemma 4, Lemma 5, Lemma 6, Figure 8,
                              Lemma 7, Theorem 2, Figure 9, Figure 10, Prop. 7, Figure 11]
  Conclusions and appendices: [Section 5, Appendix A, Appendix B]
