using System.Text;
using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;
using Stockroute.Checking;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Solving;

namespace Stockroute;

/// <summary>A network, its markets and what is uncertain about them, read and checked.</summary>
public sealed class PlanningCase
{
    private readonly CaseFile file;

    private PlanningCase(CaseSource source)
    {
        file = source.File;
        Warnings = CaseCheck.Of(source).Warnings;
    }

    /// <summary>The number of periods.</summary>
    public int Periods => file.Case.Periods.Count;

    /// <summary>What the reader ignored or inferred.</summary>
    public IReadOnlyList<string> Notices => file.Notices;

    /// <summary>What looks like a slip, or may have been meant otherwise than it was read.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads a folder of CSV files or a workbook.</summary>
    /// <param name="path">The folder or workbook.</param>
    /// <param name="encoding">Of text files that do not declare theirs. Without one it is inferred.</param>
    /// <exception cref="InvalidCaseException">The case has faults.</exception>
    public static PlanningCase Load(string path, Encoding? encoding = null) => new(CaseReader.Open(path, encoding));

    /// <summary>Checks the tables as it would a workbook's sheets.</summary>
    /// <exception cref="InvalidCaseException">The case has faults.</exception>
    public static PlanningCase Of(params IEnumerable<InputTable> tables) =>
        new(CaseReader.Open(tables.Select(table => table.ToMemoryTable())));

    /// <summary>Finds a policy. Cancelling is not an error: it returns the best policy so far.</summary>
    /// <exception cref="UnsolvableCaseException">
    /// The profit has no limit, or the tree is too large for the exact method.
    /// </exception>
    public PlanningResult Solve(
        SolveOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        SolveRequest request = (options ?? new SolveOptions()).ToRequest();
        TrainingOptions.Check(request.Gap, request.Iterations, request.Threads);
        Solution solution = UnsolvableCaseException.Around(() => Planner.Solve(file, request, progress, cancellationToken));
        return new PlanningResult(solution with { Warnings = [.. Warnings, .. solution.Warnings] }, file);
    }

    /// <summary>Opens a policy that was saved for this case.</summary>
    /// <exception cref="InvalidCaseException">The file is missing, damaged, too new or made for another case.</exception>
    public PlanningPolicy LoadPolicy(string path) => new(PolicyFile.Read(path, file, Environment.ProcessorCount), file);
}
