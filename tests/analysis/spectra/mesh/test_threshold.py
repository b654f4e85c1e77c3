"""The mesh threshold against spectra one by one, and the section that reports it."""

import json

import pytest

from lbmverify.analysis.spectra.mesh.spectrum import spectrum
from lbmverify.analysis.spectra.mesh.threshold import MeshThreshold, mesh_threshold, safe_from
from lbmverify.kinds.spectra.spectrum_figures import listed
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.scheme import load_scheme
from lbmverify.sections.section import Request
from lbmverify.sections.spectrum import section


def extrapolation(sigma, omega, courant):
    return load_scheme("d1q2-extrapolation", sigma=sigma, omega=omega, C=courant)


@pytest.mark.parametrize("parameters", [(2, 1.95, -0.8), (3, 1.9, "-sqrt(1/3)")])
def test_the_certificate_agrees_with_the_spectra_on_both_sides_of_it(parameters):
    form = linear_form(extrapolation(*parameters))
    found = mesh_threshold(form, 100)
    assert found.beyond == "stable"
    assert found.last_unstable < found.checked <= found.last_unstable + 6
    meshes = [*range(found.first, found.checked + 4), 150]
    assert found.unstable == tuple(points for points in meshes if not spectrum(form, points).stable)
    assert found.safe == found.last_unstable + 1 <= safe_from(form, 100)


def test_a_growing_boundary_mode_is_certified_on_every_fine_mesh():
    scheme = {
        "bulk": "u[n+1, j] = u[n, j-1]/8 + u[n, j]/2 + 3/8*u[n, j+1]",
        "left": ["u[n+1, 0] = 2*u[n, 0] + u[n, 1]"],
        "right": ["u[n+1, J-1] = 0"],
    }
    found = mesh_threshold(linear_form(load_scheme(scheme)), 50)
    assert (found.beyond, found.safe) == ("unstable", None)


@pytest.mark.parametrize("parameters", [(1, 2, -0.5), (1, 1.6, 0.5), (2, 1.98, -0.5)])
def test_no_certificate_is_given_without_damping_or_with_a_neutral_mode_or_too_early(parameters):
    found = mesh_threshold(linear_form(extrapolation(*parameters)), 20)
    assert (found.checked, found.beyond) == (20, None)


def test_one_stable_mesh_at_the_end_of_a_range_is_not_called_safe():
    assert MeshThreshold(2, 9, (4, 6, 8), None).safe is None
    assert MeshThreshold(2, 9, (4, 6, 8), "stable").safe == 9
    assert MeshThreshold(2, 9, (4, 6), None).safe == 7


def test_meshes_are_listed_in_short():
    assert listed((3, 4, 5, 6, 9, 11, 13, 15, 17, 20, 21)) == "3..6, 9, 11, …, 17, 20, 21"


def test_the_section_has_the_fixed_keys(cli):
    result = cli("analyze", "d1q2-extrapolation", "--set", "sigma=2", "--only", "spectrum", "--json")
    found = json.loads(result.out)["spectrum"]
    assert (found["points"], found["outside"], round(found["radius"], 11)) == (30, 28, 1.02436832638)
    assert found["threshold"]["safe"] is None
    assert "warnings" not in found  # The boundary is not GKS-stable, so the instability is no surprise.


def test_the_section_warns_on_a_coarse_mesh_only_and_names_a_safe_one():
    scheme = extrapolation(2, 1.98, -0.5)
    coarse, fine = section(Request(scheme, 30)), section(Request(scheme, 80))
    assert "GKS-stable" in coarse.warnings[0]
    assert "J = 80" in coarse.warnings[0]
    assert not fine.warnings
    assert coarse.answers["smallest safe mesh"].startswith("J = 80;")


def test_the_section_says_how_far_it_looked_when_it_finds_no_safe_mesh():
    # Each end is stable by itself, but leap-frog doesn't damp what the left one amplifies.
    scheme = {
        "bulk": "u[n+1, j] = u[n-1, j] + (u[n, j+1] - u[n, j-1])/2",
        "left": ["u[n+1, 0] = -u[n, 0]/2"],
        "right": ["u[n+1, J-1] = 9/10*u[n, J-2]"],
        "start": ["u[1, j] = u[0, j]"],
    }
    found = section(Request(load_scheme(scheme), 30))
    assert found.data["outside"] > 0
    assert f"up to J = {found.data['threshold']['checked']}" in found.warnings[0]


def test_a_radius_that_rounds_to_one_is_shown_by_its_distance():
    assert "1 + 3.29e-19" in section(Request(extrapolation(1, 1.6, 0.5), 40)).answers["on this mesh"]


@pytest.mark.parametrize("settings", [("omega=1.96", "sigma=2"), ("omega=1.6", "C=1/2")])
def test_the_saved_findings_pass(cli, settings):
    options = [word for setting in settings for word in ("--set", setting)]
    assert cli("analyze", "d1q2-extrapolation", *options, "--only", "spectrum", "--save", "a.claim.yaml").status == 0
    assert cli("run", "a.claim.yaml", "-n", "1").status == 0
