using System.Text.Json;
using Stockroute.Sddp.Exchange;
using Stockroute.Sddp.Graphs;

namespace Stockroute.Sddp.Modeling;

/// <summary>A StochOptFormat file as a model to solve, with its validation scenarios.</summary>
internal sealed record ModelFile(PolicyGraph Model, Visit[][] Scenarios, string Checksum)
{
    /// <exception cref="ModelException">The file cannot be read, or holds a model that the engine does not solve.</exception>
    public static ModelFile Read(string path)
    {
        SofFile file = ModelException.Around(() => SofFile.Read(path));
        return new ModelFile(new PolicyGraph(file.Model), file.Scenarios, file.Checksum);
    }

    /// <summary>In the format's own schema for results. It has no duals, which that schema leaves optional.</summary>
    public void WriteResult(Stream stream, IEnumerable<IEnumerable<NodeDecision>> scenarios)
    {
        var paths = scenarios.Select(path =>
            path.Select(decision => new { objective = decision.Objective, primal = decision.Values })
        );
        JsonSerializer.Serialize(stream, new { problem_sha256_checksum = Checksum, scenarios = paths });
    }
}
