using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Cuts;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Separable;
using Stockroute.Simulation;

namespace Stockroute.Cluster.Working;

/// <summary>All that a worker can be asked to do.</summary>
internal static class JobKinds
{
    public static IJob Read(string kind, JobReader reader) =>
        kind switch
        {
            nameof(ResponseJob) => ResponseJob.Read(reader),
            nameof(BoundJob) => BoundJob.Read(reader),
            nameof(PathJob) => PathJob.Read(reader),
            nameof(ForwardJob) => ForwardJob.Read(reader),
            nameof(BackwardJob) => BackwardJob.Read(reader),
            nameof(SeasonJob) => SeasonJob.Read(reader),
            _ => throw new InvalidDataException($"There is no job named {kind}."),
        };
}
