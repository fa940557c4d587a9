"""Each parameter of a curve moved down and up."""

from typing import Annotated

from etti_xl.cells.values import Rows
from etti_xl.core.curves.base import Domain
from etti_xl.core.risk.shocks import shock_parameters
from etti_xl.functions.arguments import AnyCurve, Positions, Settlement, Terms, choice, number, terms
from etti_xl.functions.catalogue import Family, worksheet_function
from etti_xl.functions.curves import ParameterSet, written_in
from etti_xl.functions.tables import position_table, reach_notes, settled, table

_SHOCK = Domain(0.0, 1.0, rate=True, advice="The shock is applied both ways: give its size, such as 25%.")
_MEASURES = ("yield", "price", "yield-change", "price-change")

Shock = Annotated[float, number(_SHOCK, "How far each parameter moves, as a share of its value. Default 25%.")]


@worksheet_function(Family.SHOCKS)
def revalue(
    curve: AnyCurve,
    portfolio: Positions,
    shock: Shock = 0.25,
    parameters: ParameterSet = None,
    settlement: Settlement = None,
) -> Rows:
    """Profit or loss of each position when one parameter of the curve moves down or up, and the others stay.

    `value` includes accrued interest. An amount `invested` buys face at the row's price, or else at the unshocked
    curve's. The short rate, knots and a zero `risk_price` are not shocked.

    Example: =REVALUE(curve, portfolio, 25%)
    """
    model = written_in(curve, parameters).curve
    holdings, notes = settled(curve, portfolio, settlement)
    shocked = shock_parameters(model, shock, holdings.portfolio(model).values)
    changes = {heading: values - shocked.base for heading, values in shocked.moved.items()}
    return position_table(holdings.names, {"value": shocked.base} | changes, [*shocked.notes, *notes])


@worksheet_function(Family.SHOCKS)
def sensitivity(
    curve: AnyCurve,
    maturities: Annotated[Terms, terms("A row or a column of years or tenors.", dates=True)],
    shock: Shock = 0.25,
    parameters: ParameterSet = None,
    measure: Annotated[
        str, choice(_MEASURES, "measure", "yield (the default), price, yield-change or price-change.")
    ] = "yield",
) -> Rows:
    """Zero yields or prices by maturity, when one parameter of the curve moves down or up.

    The second column is the unshocked figure. The others are the shocked figures themselves or, with `yield-change`
    and `price-change`, their differences from it.

    Example: =SENSITIVITY(curve, {"6M","1Y","2Y"}, 25%, "model", "price")
    """
    years = maturities.years(curve.date, "maturities")
    figure, _, change = measure.partition("-")
    shocked = shock_parameters(
        written_in(curve, parameters).curve,
        shock,
        lambda on: on.discount(years) if figure == "price" else on.zero_rate(years),
    )
    columns = {heading: values - shocked.base if change else values for heading, values in shocked.moved.items()}
    notes = [*shocked.notes, *reach_notes(curve, float(years.max()))]
    return table("maturity", maturities.labels, {figure: shocked.base} | columns, notes)
