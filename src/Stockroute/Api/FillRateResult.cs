using Stockroute.Results;

namespace Stockroute;

/// <summary>How a policy meets the fill rate that a case asks for at one site and product.</summary>
public sealed class FillRateResult
{
    private readonly FillRateRow row;

    internal FillRateResult(FillRateRow row) => this.row = row;

    /// <summary>Where the demand is.</summary>
    public string Site => row.Site;

    /// <summary>What is wanted.</summary>
    public string Product => row.Product;

    /// <summary>The share of the demand that is to be served on time.</summary>
    public double Target => row.Target;

    /// <summary>The share that is, on paths that played no part in making the policy.</summary>
    public double Reached => row.Reached.Mean;

    /// <summary>About what a percentage point more would cost; null if the target is out of reach.</summary>
    public double? PointCost => row.PointCost;
}
