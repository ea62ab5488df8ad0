using Stockroute.Cases;

namespace Stockroute.Tests.Solving.Support;

/// <summary>
/// A shop that stocks up against uncertain demand, with a tree of any size and a value that takes many cuts to learn.
/// </summary>
internal static class Warehouse
{
    private const string Independent = "scenario,probability|low,0.3|usual,0.55|high,0.15";
    private const string Markov =
        "period,scenario,after,probability|,low,,0.3|,usual,,0.55|,high,,0.15"
        + "|2..{0},low,low,0.7|2..{0},usual,low,0.3|2..{0},usual,high,0.4|2..{0},high,high,0.6";

    public static Case Of(int periods, bool isMarkov = false, double riskWeight = 0) =>
        Shop.With(
            periods,
            ("settings", FormattableString.Invariant($"setting,value|periods,{periods}|risk_weight,{riskWeight}|risk_tail,0.3")),
            ("scenarios", isMarkov ? Markov.Replace("{0}", $"{periods}", StringComparison.Ordinal) : Independent),
            ("production", "cost,capacity|2,45"),
            ("lanes", "from,to,lead_time|Mill,Shop,1"),
            ("stock", "initial,holding_cost|30,0.4"),
            ("demand", "scenario,market_size,price_slope|low,40,0.2|usual,90,0.2|high,170,0.2")
        );
}
