using Stockroute.Running;

namespace Stockroute.Simulation;

/// <summary>A way to run a season. Any number of threads may share one.</summary>
internal interface IStrategy
{
    /// <summary>An action for each period.</summary>
    IEnumerable<PeriodAction> Run(SeasonPath path, CancellationToken cancellation);
}
