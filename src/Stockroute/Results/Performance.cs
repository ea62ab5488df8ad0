namespace Stockroute.Results;

/// <summary>A mean, and the half-width of its 95% confidence interval: 0 if it is exact, and null if there is none.</summary>
internal readonly record struct Figure(double Mean, double? Error);

/// <summary>How a strategy did on some paths. Every figure counts every path, those with a breach too.</summary>
internal sealed record Performance
{
    public required PathKind Kind { get; init; }

    public required IReadOnlyList<PathOutcome> Paths { get; init; }

    public required Figure Profit { get; init; }

    public required double Deviation { get; init; }

    public required Spread Spread { get; init; }

    /// <summary>The share of paths that <see cref="TailProfit"/> is the mean of.</summary>
    public required double Tail { get; init; }

    /// <summary>The CVaR of the season's profit.</summary>
    public required double TailProfit { get; init; }

    public required Service Service { get; init; }

    public required IReadOnlyList<MarketService> Markets { get; init; }

    public int FailedPaths => Paths.Count(path => path.Breach is not null);

    /// <summary>By weight.</summary>
    public double FailedShare =>
        Paths.Where(path => path.Breach is not null).Sum(path => path.Weight) / Paths.Sum(path => path.Weight);
}

/// <summary>One path's discounted profit and its service. Its breach is the first, with its period, if it had any.</summary>
internal sealed record PathOutcome(string Name, double Weight, double Profit, Service Service, string? Breach)
{
    /// <summary>In the periods that are planned after the horizon.</summary>
    public double LaterProfit { get; init; }

    /// <summary>What strategies are compared by, since they leave different stocks at the horizon.</summary>
    public double WholeProfit => Profit + LaterProfit;
}

/// <summary>Totals that add up over markets, periods and weighted paths.</summary>
/// <param name="Demand">At given prices.</param>
/// <param name="Served">Of that, in the period in which it arose.</param>
/// <param name="DemandEvents">The times that a site had any demand for a product.</param>
/// <param name="Stockouts">Those on which it could not sell all that was wanted.</param>
internal readonly record struct Service(double Demand, double Served, double DemandEvents, double Stockouts)
{
    /// <summary>Null where we set every price, since the price then clears the market.</summary>
    public double? FillRate => Demand > 0 ? Served / Demand : null;

    public double? StockoutRate => DemandEvents > 0 ? Stockouts / DemandEvents : null;

    public Service Plus(Service other, double weight = 1) =>
        new(
            Demand + (weight * other.Demand),
            Served + (weight * other.Served),
            DemandEvents + (weight * other.DemandEvents),
            Stockouts + (weight * other.Stockouts)
        );
}

internal sealed record MarketService(string Site, string Product, Service Service)
{
    /// <summary>The 95% half-width of its fill rate, if the paths were independent; 0 if they are all that there are.</summary>
    public double FillRateError { get; init; }
}

/// <summary>A fill rate that was asked for, the one that is reached, and about what a percentage point more would cost.</summary>
internal sealed record FillRateRow(string Site, string Product, double Target, Figure Reached, double? PointCost)
{
    /// <summary>Beyond chance and rounding.</summary>
    public bool IsMissed => Reached.Mean + (1.5 * Reached.Error) < Target - 1e-3;
}

/// <summary>What a long command is doing, and how far it has come with that.</summary>
internal sealed record StudyProgress(string Activity, SolveProgress? Solve = null, int Done = 0, int Total = 0);
