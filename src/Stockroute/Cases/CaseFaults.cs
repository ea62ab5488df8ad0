using Stockroute.Tables;

namespace Stockroute.Cases;

/// <summary>Turns what is wrong with files into the exception that callers see.</summary>
internal static class CaseFaults
{
    public static InvalidCaseException ToException(this Findings findings) => ExceptionOf(findings.Faults());

    public static void ThrowIfFaulty(this Findings findings) => findings.Faults().ThrowIfAny();

    public static void ThrowIfAny(this IReadOnlyList<TableFault> faults)
    {
        if (faults.Count > 0)
        {
            throw ExceptionOf(faults);
        }
    }

    private static InvalidCaseException ExceptionOf(IEnumerable<TableFault> faults) =>
        new([.. faults.Select(fault => new Fault(fault.File, fault.Row, fault.Column, fault.Message))]);
}
