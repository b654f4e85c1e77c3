"""Normal-mode analysis at given parameters: von Neumann, GKS and reflection."""
