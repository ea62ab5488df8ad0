using Stockroute.Cases;
using Stockroute.Sddp.Problems;

namespace Stockroute.Model;

/// <summary>A slot of one stage's problem.</summary>
internal readonly record struct StageSlot(int Stage, Slot Slot);

/// <summary>Ties a case's periods to the stages in which they are decided: first their commitments, and then the rest.</summary>
internal sealed class Staging
{
    private readonly CaseModel model;
    private readonly StagedCase staged;

    /// <summary>By period and column: the column in its stage, or -1.</summary>
    private readonly int[][] columns;

    public Staging(CaseModel model)
    {
        this.model = model;
        staged = new StagedCase(model.Case);
        Stages = new CaseModel(staged.Case);
        Dictionary<Activity, int>[] known = Array.ConvertAll(Stages.Periods, stage =>
            stage
                .Activities.Index()
                .Where(column => !IsState(column.Item))
                .ToDictionary(column => column.Item, column => column.Index)
        );
        int[] ColumnsOf(PeriodModel period, int index) =>
            Array.ConvertAll(period.Activities, activity =>
                known[StageOf(index, IsCommitted(activity))].GetValueOrDefault(activity, -1)
            );
        columns = [.. model.Periods.Select(ColumnsOf)];
    }

    public CaseModel Stages { get; }

    private Commitments Early => staged.Case.Commitments!;

    public static bool IsCommitted(Commitments early, Activity activity) =>
        activity.Kind is ActivityKind.Make or ActivityKind.Draw
        || (activity.Kind == ActivityKind.Ship ? early.Lanes : early.Sites)[activity.Place];

    public static bool IsCommitted(Commitments early, PeriodConstraint row) =>
        row.Kind is ConstraintKind.ProductionCapacity or ConstraintKind.Draw
        || (row.Kind == ConstraintKind.LaneCapacity ? early.Lanes : early.Sites)[row.Place];

    /// <summary>The stage whose balance has what reaches a site in a period.</summary>
    public int StageAt(int period, int site) => StageOf(period, Early.Sites[site]);

    /// <summary>The outcome is the one that the period was most like.</summary>
    public Conditions ConditionsAfter(int period, int outcome, Conditions seen) =>
        ReferenceEquals(seen, model.Timeline.ConditionsOf(period, outcome))
            ? Stages.Timeline.ConditionsOf(period + 1, outcome)
            : staged.After(period, outcome / model.Timeline.DrawsOf(period), seen);

    /// <summary>A period's own columns, from its opening state and numbers and from the levels of its two stages.</summary>
    public double[] LevelsOf(int index, double[] opening, StageData data, double[] commitments, double[] responses)
    {
        PeriodModel period = model.Periods[index];
        double[] levels = new double[period.Activities.Length];
        foreach ((int state, int column) in period.Structure.Incoming.Index())
        {
            levels[column] = opening[state];
        }

        for (int column = 0; column < levels.Length; column++)
        {
            Activity activity = period.Activities[column];
            if (columns[index][column] is >= 0 and int source)
            {
                levels[column] = (IsCommitted(activity) ? commitments : responses)[source];
            }
            else if (activity.Kind == ActivityKind.Lose)
            {
                // The stage had no need to track it. The sales come just before.
                int row = period.RowOf(new PeriodConstraint(ConstraintKind.Demand, activity.Place, activity.Product));
                levels[column] = Math.Max(0, data.RowUpper[row] - levels[column - 1]);
            }
        }

        period.AddUpClosing(levels);
        return levels;
    }

    /// <summary>Where a period's capacity is among the stages; null if no stage has it.</summary>
    public StageSlot? Find(int index, Slot slot)
    {
        PeriodModel period = model.Periods[index];
        bool isColumn = slot.Field == DataField.Upper;
        int stage = StageOf(
            index,
            isColumn ? IsCommitted(period.Activities[slot.Index]) : IsCommitted(Early, period.Constraints[slot.Index])
        );
        int found = isColumn ? columns[index][slot.Index] : Stages.Periods[stage].RowOf(period.Constraints[slot.Index]);
        return found < 0 ? null : new StageSlot(stage, slot with { Index = found });
    }

    public static bool IsState(Activity activity) => activity.Kind is ActivityKind.Opening or ActivityKind.Closing;

    private static int StageOf(int period, bool isCommitted) => isCommitted ? period : period + 1;

    private bool IsCommitted(Activity activity) => IsCommitted(Early, activity);
}
