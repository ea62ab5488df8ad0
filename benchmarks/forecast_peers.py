"""The peers of forecasts.py. Each takes a held-out history, and gives the deciles of every period that was held out."""
from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.stats import norm
from statsforecast import StatsForecast
from statsforecast.models import AutoETS, AutoTheta

if TYPE_CHECKING:
    from forecasts import HeldOut

SHARES = np.arange(1, 10) / 10
KEYS = ["site", "product"]
DECILES = [f"p{decile}0" for decile in range(1, 10)]


def recent_values(data: HeldOut) -> pd.DataFrame:
    """Each series' last 24 values are its distribution."""
    deciles = data.past.groupby(KEYS).quantity.apply(
        lambda sales: pd.Series(np.quantile(sales.tail(24), SHARES, method="inverted_cdf"), DECILES))
    return data.future[[*KEYS, "date"]].merge(deciles.unstack().reset_index())


def price_regression(data: HeldOut) -> pd.DataFrame:
    """Log sales on log price and promotion, for each series."""
    def terms(rows: pd.DataFrame) -> np.ndarray:
        return np.column_stack([np.ones(len(rows)), np.log(rows.price), rows.promotion])

    parts, pasts = [], data.past.groupby(KEYS)
    for key, future in data.future.groupby(KEYS):
        past = pasts.get_group(key)
        logs = np.log(past.quantity.clip(lower=0.5))
        fitted = np.linalg.lstsq(terms(past), logs, rcond=None)[0]
        spread = np.std(logs - terms(past) @ fitted, ddof=3)
        deciles = np.exp((terms(future) @ fitted)[:, None] + spread * norm.ppf(SHARES))
        parts.append(future[[*KEYS, "date"]].assign(**dict(zip(DECILES, deciles.T))))
    return pd.concat(parts)


def by_statsforecast(data: HeldOut, model: type) -> pd.DataFrame:
    """On two cores. It takes no gaps, so an unknown period repeats the one before."""
    table = data.past.pivot(index="date", columns=KEYS, values="quantity").ffill().bfill()
    sales = pd.DataFrame({"unique_id": np.repeat(np.arange(table.shape[1]), len(table)),
                          "ds": np.tile(np.arange(len(table)), table.shape[1]), "y": table.to_numpy(float).T.ravel()})
    dates = sorted(data.future.date.unique())
    forecaster = StatsForecast([model(season_length=data.season, alias="m")], freq=1, n_jobs=2)
    found = forecaster.forecast(h=len(dates), df=sales, level=[20, 40, 60, 80])
    columns = [*(f"m-lo-{level}" for level in (80, 60, 40, 20)), "m", *(f"m-hi-{level}" for level in (20, 40, 60, 80))]
    keys = table.columns.to_frame(index=False).loc[found.unique_id].reset_index(drop=True)
    deciles = found[columns].clip(lower=0).set_axis(DECILES, axis=1).reset_index(drop=True)
    return pd.concat([keys, deciles], axis=1).assign(date=np.tile(dates, table.shape[1]))


PEERS = {
    "last 24 values": recent_values,
    "price regression": price_regression,
    "AutoETS": lambda data: by_statsforecast(data, AutoETS),
    "AutoTheta": lambda data: by_statsforecast(data, AutoTheta),
}
