using Stockroute.Model;

namespace Stockroute.Methods.Echelons;

/// <summary>
/// The expected amount by which an activity departs from its base, which is a level that depends on the outcome alone. So it is
/// never below 0. A sale's base is the demand, and its flow is the sales forgone.
/// </summary>
/// <param name="Period">In which it is decided.</param>
/// <param name="Column">Of that period's problem.</param>
/// <param name="Kind">Of the activity.</param>
/// <param name="Sign">1 if it adds to the base, and -1 if it takes from it.</param>
/// <param name="Cost">The mean over the outcomes in which the flow is possible.</param>
/// <param name="LeastCost">Over the same outcomes. Only this gives a bound, since a policy may pick its moment.</param>
/// <param name="Square">Times the flow squared, no more than the expected cost of the squares.</param>
/// <param name="Upper">The mean limit.</param>
internal readonly record struct Flow(
    int Period,
    int Column,
    ActivityKind Kind,
    int Sign,
    double Cost,
    double LeastCost,
    double Square,
    double Upper
)
{
    /// <summary>Whether it is demand that goes without, for now or for good.</summary>
    public bool IsUnserved => Sign < 0 || Kind is ActivityKind.Lose or ActivityKind.Backlog;
}

/// <summary>A flow's mean coefficient in a row, and its least, which differs only for a random use of capacity.</summary>
internal readonly record struct FlowEntry(int Flow, int Row, double Coefficient, double Least);
