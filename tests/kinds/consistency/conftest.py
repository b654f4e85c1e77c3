import json

import pytest


@pytest.fixture
def claim(verified):
    def outcome(kind, expect, scheme="d1q2", over=None, given=None):
        keys = {"id": "a", "kind": kind, "scheme": scheme, "for": over, "given": given, "expect": expect}
        return verified(json.dumps({key: value for key, value in keys.items() if value}, indent=1))

    return outcome
