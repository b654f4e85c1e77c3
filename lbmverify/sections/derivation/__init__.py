"""The findings of `lbmverify derive`: the formulas of one boundary, and where it is stable."""
