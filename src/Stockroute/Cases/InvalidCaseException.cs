namespace Stockroute.Cases;

/// <summary>The input cannot be used. The message lists the faults, one a line.</summary>
public sealed class InvalidCaseException(IReadOnlyList<Fault> faults) : Exception(string.Join('\n', faults))
{
    /// <summary>By file and then by row. Where a file has too many to list, its last entry counts the rest.</summary>
    public IReadOnlyList<Fault> Faults { get; } = faults;
}
