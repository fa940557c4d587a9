from datetime import datetime, timedelta

import numpy as np
import pytest
from scipy.optimize import least_squares

from etti_xl import call
from tests.helpers import by_label, notes, refusal, study_history

TENORS = [0.5, 2, 5, 10, 30]
RATES = 0.01 + 0.05 * np.random.default_rng(1).random(60)
TRUE = {
    "deterministic": {"speed": 0.3, "mean": 0.06},
    "merton": {"drift": 0.002, "volatility": 0.008},
    "vasicek": {"speed": 0.15, "mean": 0.06, "volatility": 0.015},
    "cir": {"speed": 0.4, "mean": 0.05, "volatility": 0.12},
}


def exact(model, values=None):
    return np.array(call(f"{model}_YIELD", RATES, [TENORS], *(TRUE[model].values() if values is None else values)))


@pytest.mark.parametrize("model", TRUE)
def test_each_model_recovers_its_own_parameters(model):
    fit = by_label(call("CALIBRATE", model, RATES, TENORS, exact(model)))
    assert {label: fit[label] for label in TRUE[model]} == pytest.approx(TRUE[model], rel=1e-6)
    assert fit["short_rate"] == RATES[-1]


@pytest.mark.parametrize(
    ("model", "fixed", "best", "at", "said"),
    [
        ("deterministic", None, 27.3620, {"speed": 0.0351593, "mean": 0.160708}, "do not pin down"),
        ("vasicek", None, 27.3620, {"speed": 0.0351593, "volatility": 0}, "volatility is on its bound"),
        ("vasicek", [["volatility", 0.0064]], 27.3642, {"speed": 0.0351539, "mean": 0.161384}, "do not pin down"),
        ("cir", None, 27.3561, {"speed": 0.025802, "mean": 0.21866, "volatility": 0.12809}, "Feller condition fails"),
    ],
)
def test_the_best_fit_to_the_federal_reserve_history_is_found(model, fixed, best, at, said):
    table = call("CALIBRATE", model, *study_history(), fixed)
    fit = by_label(table)
    assert round(fit["rmse"] * 1e4, 4) <= best
    assert {label: fit[label] for label in at} == pytest.approx(at, rel=5e-5)
    assert fit["observations"] == 729
    assert said in notes(table)


@pytest.mark.parametrize("seed", range(4))
def test_no_local_search_beats_the_fit(seed):
    random = np.random.default_rng(seed)
    yields = exact("cir") + 0.002 * random.standard_normal((60, 5))
    ours = by_label(call("CALIBRATE", "cir", RATES, TENORS, yields))["rmse"]
    theirs = least_squares(lambda x: (exact("cir", x) - yields).ravel(), random.random(3) * 0.5, bounds=(0, 1))
    assert ours <= np.sqrt(np.mean(theirs.fun**2)) * (1 + 1e-9)


def test_standard_errors_cover_the_spread_of_fits_with_errors_shared_across_maturities():
    random = np.random.default_rng(0)
    fits = [
        call("CALIBRATE", "merton", RATES, TENORS, exact("merton") + 0.002 * random.standard_normal((60, 1)))
        for _ in range(60)
    ]
    spread = np.std([by_label(fit)["drift"] for fit in fits])
    assert np.mean([by_label(fit, 2)["drift"] for fit in fits]) == pytest.approx(spread, rel=0.25)


def test_gaps_headers_text_and_newest_first_change_nothing_but_the_count():
    yields = exact("cir").tolist()
    yields[3][1], yields[7][0], yields[9][4] = "ND", None, "#N/A"
    yields[11][2] = repr(yields[11][2])
    dated = [[datetime(2020, 1, 1) + timedelta(7 * at), rate] for at, rate in enumerate(RATES)]
    header = ["6M", "2Y", "5Y", "10Y", "30Y"]
    fit = by_label(call("CALIBRATE", "CIR", [["date", "rate"], *dated[::-1]], [header], [header, *yields[::-1]]))
    assert (fit["observations"], fit["skipped"], fit["date"], fit["short_rate"]) == (297, 3, dated[-1][0], RATES[-1])
    assert fit["volatility"] == pytest.approx(0.12, rel=1e-6)


def test_a_held_price_of_risk_shifts_the_mean():
    fit = by_label(
        call("CALIBRATE", "vasicek", RATES, TENORS, exact("vasicek"), [["risk_price", -0.2], ["speed", None]])
    )
    assert fit["mean"] == pytest.approx(0.06 - 0.2 * 0.015 / 0.15, rel=1e-6)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("cir", RATES, TENORS, exact("cir") * 100), "Rates are decimals"),
        (("cir", RATES - 0.03, TENORS, exact("cir")), "use Vasicek"),
        (("cir", RATES[:50], TENORS, exact("cir")), "short_rates has 50 rows and yields has 60"),
        (("cir", RATES, TENORS[:4], exact("cir")), "4 maturities and 5 columns"),
        (("cir", 0.03, [1, 2], [[0.03, 0.04]]), "2 observations cannot fit 3 parameters"),
        (("cir", [0.03, 0.04], 1, [0.03, "#REF!"]), "yields, row 2"),
        (("vasiceck", RATES, TENORS, exact("cir")), "The nearest is vasicek"),
    ],
)
def test_bad_histories_are_refused(arguments, message):
    assert message in refusal("CALIBRATE", *arguments)


@pytest.mark.parametrize("model", ["vasicek", "cir"])
def test_every_year_of_the_federal_reserves_history_has_a_fit_no_worse_than_the_model_within(model):
    rates, maturities, yields = study_history()
    for year in (slice(start, start + 12) for start in range(0, 240, 12)):
        within, fit = (
            by_label(call("CALIBRATE", m, rates[year], maturities, yields[year])) for m in ("deterministic", model)
        )
        assert fit["rmse"] <= within["rmse"] * (1 + 1e-6) or within["mean"] < 0
