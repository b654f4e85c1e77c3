"""Where the eigenvalues of the one-step matrix go as the mesh grows.

With boundaries, det(zI - E) on J nodes is a sum of terms c(z) w(z)^J. The bulk's symbol gives the growth rates w, and
the boundary rows the coefficients c. By the theorem of Beraha, Kahane and Weiss, the zeros of such a sum tend to the
curves on which the two largest rates have the same modulus, and to the points where the leading term vanishes.
"""
