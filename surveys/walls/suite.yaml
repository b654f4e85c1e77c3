title: The position, the slip and the order of each wall rule in the catalogue
reference: >-
  The rules that `lbmverify list` shows, on D2Q9 with two rates and Guo's forcing. The results are ours. Λ is the
  parameter magic, and Λ₊, written Le, is 1/omega − 1/2.
strict: true
