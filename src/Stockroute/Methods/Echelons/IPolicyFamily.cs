using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Methods.Echelons;

/// <summary>Policies that differ in their parameters alone.</summary>
internal interface IPolicyFamily
{
    /// <summary>Those that have a target.</summary>
    int[] Tiers { get; }

    /// <summary>In about microseconds.</summary>
    double WorkPerDecision { get; }

    /// <summary>Its costs are those that tuning is to lower.</summary>
    IPolicy ToTune(PolicyParameters parameters, Workers workers);
}
