using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Policies;
using Stockroute.Reports.Html;
using Stockroute.Reports.Workbooks;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp.Training;

namespace Stockroute.Reports.Files;

/// <summary>Everything that a solve writes to a folder.</summary>
internal static class SolveFiles
{
    public static IReadOnlyList<string> Names { get; } =
    [
        .. Tables(new Solution { Status = SolveStatus.Infeasible }, settings: null).Select(table => table.Name + ".csv"),
        PlanWorkbook.Name,
        PlanReport.Name,
        PolicyFile.Name,
    ];

    /// <summary>
    /// A run without a policy leaves an earlier one alone: it took long to make, and no other case can use it by mistake.
    /// A policy is written only for a case that has a file to use it with.
    /// </summary>
    public static IReadOnlyList<ResultFile> Of(Solution solution, string caseName, Case @case, CaseFile? file)
    {
        void WriteWorkbook(Stream stream) => PlanWorkbook.Write(stream, solution, @case);
        void WriteReport(Stream stream) => new PlanReport(solution, @case).Write(stream, caseName);
        bool hasPlan = solution.FirstPeriod.Count > 0;
        ResultFile[] policyFile = solution.Policy is { } policy && file is not null ? [Of(policy, file)] : [];
        return
        [
            .. Tables(solution, @case.Settings).Select(ResultFile.Csv),
            new ResultFile(PlanWorkbook.Name, hasPlan ? WriteWorkbook : null),
            new ResultFile(PlanReport.Name, hasPlan ? WriteReport : null),
            .. policyFile,
        ];
    }

    public static ResultFile Of(Policy policy, CaseFile file) =>
        new(PolicyFile.Name, stream => PolicyFile.Write(stream, policy, file));

    private static IEnumerable<ResultTable> Tables(Solution solution, Settings? settings) =>
        [
            SupplyTables.Releases(solution.Supply, settings),
            SupplyTables.Targets(solution.Supply, settings?.Calendar),
            .. SolutionTables.Of(solution).Select(table => DatedTable.Of(table, settings?.Calendar)),
            SolutionTables.State(period: 1, OpeningState(solution), settings?.Calendar),
        ];

    private static List<StateRow>? OpeningState(Solution solution) =>
        solution.Policy?.Model is { } model ? DailyDecision.Describe(model, NetworkState.Opening(model.Case)) : null;
}
