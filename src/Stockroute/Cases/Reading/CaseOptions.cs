using System.Text;
using Stockroute.Tables.Files;

namespace Stockroute.Cases.Reading;

/// <summary>How a case is to be read.</summary>
internal sealed record CaseOptions
{
    /// <summary>Of text files that do not declare theirs; without one it is inferred.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>What is known of it already: only a start for a new plan, and all of it for a saved one.</summary>
    public CaseBasis Basis { get; init; } = new();

    /// <summary>Whether to read the history even if no cell says forecast.</summary>
    public bool KeepsHistory { get; init; }

    /// <summary>For forecasting.</summary>
    /// <summary>Takes the place of the case's own history.</summary>
    public TableFile? History { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    public CancellationToken Cancellation { get; init; }
}
