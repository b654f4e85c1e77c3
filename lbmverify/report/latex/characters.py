"""Any text as ASCII LaTeX, in the fonts that every installation has."""

import re
import unicodedata

from lbmverify.report.blocks import one_line

_PAIRS = r"""
    − - ± \pm ∓ \mp × \times · \cdot ⋅ \cdot ∗ \ast ÷ \div ∘ \circ ° {}^\circ ′ {}' ″ {}'' ⁄ / ∕ /
    ≤ \le ≥ \ge ≠ \ne ≈ \approx ∼ \sim ≃ \simeq ≡ \equiv ∝ \propto ≪ \ll ≫ \gg ≲ \lesssim ≳ \gtrsim
    ∈ \in ∉ \notin ∪ \cup ∩ \cap ⊂ \subset ⊆ \subseteq ∖ \setminus ∅ \emptyset ∀ \forall ∃ \exists
    → \to ← \leftarrow ↦ \mapsto ⇒ \Rightarrow ⇔ \Leftrightarrow ⟹ \implies ⟸ \impliedby ⟺ \iff
    ∞ \infty ∂ \partial ∇ \nabla √ \surd ∑ \sum ∏ \prod ∫ \int ‖ \| ⌊ \lfloor ⌋ \rfloor ⌈ \lceil ⌉ \rceil
    ℓ \ell ℝ \mathbb{R} ℂ \mathbb{C} ℕ \mathbb{N} ℤ \mathbb{Z} ℚ \mathbb{Q} … \ldots ϑ \vartheta ϕ \phi ϵ \epsilon
    α \alpha β \beta γ \gamma δ \delta ε \varepsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa λ \lambda μ \mu ν \nu
    ξ \xi ο o π \pi ρ \rho ς \varsigma σ \sigma τ \tau υ \upsilon φ \varphi χ \chi ψ \psi ω \omega
    Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Υ \Upsilon Φ \Phi Ψ \Psi Ω \Omega
    ⟨ \langle ⟩ \rangle < < > > | | \ \backslash { \{ } \} ~ \sim $ \$ * *
""".split()  # noqa: SIM905 (a table is easier to read so)
SYMBOLS = dict(zip(_PAIRS[::2], _PAIRS[1::2], strict=True))
"""The characters that are set in mathematics."""

_IN_TEXT = {
    **{character: f"\\{character}" for character in "#%&_"},
    "^": r"\^{}",
    "[": "{[}",
    "]": "{]}",
    "`": "{`}",
    '"': "''",
    "\N{ZERO WIDTH NON-JOINER}": "{}",
    "–": "--",
    "—": "---",
    "‐": "-",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "ß": r"\ss{}",
    "ø": r"\o{}",
}
_ACCENTS = {
    "\N{COMBINING GRAVE ACCENT}": "`",
    "\N{COMBINING ACUTE ACCENT}": "'",
    "\N{COMBINING CIRCUMFLEX ACCENT}": "^",
    "\N{COMBINING TILDE}": "~",
    "\N{COMBINING MACRON}": "=",
    "\N{COMBINING DOT ABOVE}": ".",
    "\N{COMBINING DIAERESIS}": '"',
    "\N{COMBINING CARON}": "v",
    "\N{COMBINING CEDILLA}": "c",
}
_CHARACTER = re.compile(f"(.)([{''.join(_ACCENTS)}]*)")
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}
_LONG_WORD = 14
"""A longer word, such as a formula or an id, may be broken after its punctuation."""


def escaped(text: str) -> str:
    """Return `text` so that LaTeX shows it as it is. A character that it has no way to set is shown by its number."""
    text = re.sub(r"(?<![\w)-])-(?=\d)", "−", one_line(text))
    text = re.sub("-(?=-)", "-\N{ZERO WIDTH NON-JOINER}", text)  # two hyphens would make a dash
    return " ".join(map(_word, text.split(" ")))


def _word(word: str) -> str:
    parts = re.split(r"(?<=[-+*/.,:=_)\]])(?=[^\d)])", word) if len(word) > _LONG_WORD else [word]
    return r"\allowbreak{}".join(_CHARACTER.sub(lambda found: _accented(*found.groups()), part) for part in parts)


def _accented(character: str, accents: str) -> str:
    text = _character(character)
    for accent in accents:
        text = f"\\{_ACCENTS[accent]}{{{text}}}"
    return text


def _character(character: str) -> str:
    if character in SYMBOLS:
        return rf"\({{{SYMBOLS[character]}}}\)"
    if character.isascii() or character in _IN_TEXT:
        return _IN_TEXT.get(character, character)
    simpler = unicodedata.normalize("NFKD", character)
    if simpler == character:
        return f"{{[}}U+{ord(character):04X}{{]}}"
    script = _SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0], "")
    return f"{script}{{{escaped(simpler)}}}"
