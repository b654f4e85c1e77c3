"""Build a scheme of which a claim states one part, such as a boundary rule or its sources."""

from typing import Any

from lbmverify.claims.case import Case
from lbmverify.claims.reading import names_in
from lbmverify.errors import InputError
from lbmverify.scheme.scheme import Scheme, checked
from lbmverify.scheme.scope import macros_of
from lbmverify.scheme.validation import formulas_in


def stated_scheme(case: Case[Any, Any], scheme: Scheme, key: str, part: Any) -> Scheme:
    """Return the scheme with `part` under `key`. That is read as part of the scheme, but may use the claim's `let`.

    The case then demands that the stated formulas are defined, as it does for any other formula of the claim.
    """
    own_macros, let = macros_of(scheme.definition.let), dict(scheme.definition.let)
    for formula in formulas_in(part):
        for name in sorted(names_in([formula], case.macros)):
            macro, own = case.macros.get(name), own_macros.get(name)
            if name in case.chosen and name not in scheme.defaults:
                raise InputError(
                    f"a rule can read only those names in 'for' that are parameters, not '{name}'", formula.location
                )
            if macro and own and (macro.arguments, macro.body.tree) != (own.arguments, own.body.tree):
                raise InputError(f"the scheme's 'let' has '{name}' too; give yours another name", macro.body.location)
            if macro and not own:
                let[f"{name}({', '.join(macro.arguments)})" if macro.arguments else name] = macro.body
    stated = checked(scheme.changed(**{key: part}, let=let))
    case.demands.extend(stated.demands)
    return stated
