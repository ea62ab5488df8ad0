using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Model;

/// <summary>A case as a chain of period problems.</summary>
internal sealed class CaseModel
{
    private readonly Lazy<Staging?> staging;

    public CaseModel(Case @case)
    {
        Case = @case;
        Timeline = new Timeline(@case);
        Periods = new PeriodModel[@case.Periods.Count];
        for (int period = 0; period < Periods.Length; period++)
        {
            Periods[period] = PeriodLayout.Build(@case, period, period == 0 ? [] : Periods[period - 1].Closing);
            if (period > 0 && Periods[period - 1].DrawnPositions.Count > 0)
            {
                LimitDrawnPositions(Periods[period - 1], Periods[period], Timeline.ConditionsOf(period, 0));
            }
        }

        staging = new Lazy<Staging?>(() => @case.Settings.Timing == Timing.BeforeDemand ? new Staging(this) : null);
    }

    public Case Case { get; }

    public Timeline Timeline { get; }

    public Lattice Lattice => Timeline.Lattice;

    public PeriodModel[] Periods { get; }

    /// <summary>Null if each period is decided whole, once its outcome is known.</summary>
    public Staging? Staging => staging.Value;

    /// <summary>What the methods solve, and policies decide.</summary>
    public CaseModel Stages => Staging?.Stages ?? this;

    public bool HasLots => Array.Exists(Periods, period => period.Structure.Lots.Length > 0);

    /// <summary>Whether it has any rule that the plain methods cannot keep. They can keep a min_stock.</summary>
    public bool HasRules => HasLots || Has(ActivityKind.Expire) || Has(ActivityKind.BelowSafety) || Targets.Length > 0;

    public ServiceTarget[] Targets => field ??= ServiceTarget.AllOf(this);

    public RiskMeasure Risk => new(Case.Settings.RiskWeight, Case.Settings.RiskTail);

    /// <summary>The variables of the whole scenario tree.</summary>
    public double TreeColumns =>
        Lattice.TreeWidths().Select((width, period) => width * Math.Max(1, Periods[period].Structure.Columns)).Sum();

    /// <summary>Whether the whole tree is an LP of about a second.</summary>
    public bool HasSmallTree => TreeColumns <= 20_000;

    /// <summary>Whether joint cuts can be expected to converge.</summary>
    public bool HasFewStates => Periods.All(period => period.Closing.Length <= 40);

    /// <summary>The variables of one path.</summary>
    public int PathColumns => Math.Max(1, Periods.Sum(period => period.Structure.Columns));

    public bool Has(ActivityKind kind) =>
        Periods.Any(period => Array.Exists(period.Activities, activity => activity.Kind == kind));

    /// <summary>Penalties are added to the costs, by period.</summary>
    public MultistageProblem ToProblem(Workers workers, SparseEntry[][]? penalties = null)
    {
        var stages = new Stage[Periods.Length];
        workers.For(stages.Length, period =>
        {
            void Write(int outcome, StageData data)
            {
                Periods[period].Write(Timeline.ConditionsOf(period, outcome), data);
                Array.ForEach(penalties?[period] ?? [], penalty => data.Cost[penalty.Index] += penalty.Weight);
            }

            stages[period] = Stage.Of(Periods[period].Structure, Lattice.Layers[period], Write);
        });
        return new MultistageProblem(Lattice, stages, InitialState: [], Risk);
    }

    /// <summary>
    /// What is drawn must be there, unless a lane can bring it within the period; and what is left must have an outlet.
    /// </summary>
    private static void LimitDrawnPositions(PeriodModel before, PeriodModel next, Conditions conditions)
    {
        Structure structure = next.Structure;
        Dictionary<int, int> drawn = structure
            .Incoming.Zip(before.Structure.Outgoing)
            .Where(state => before.DrawnPositions.ContainsKey(state.Second))
            .ToDictionary(state => state.First, state => state.Second);
        for (int row = 0; row < structure.Rows; row++)
        {
            Range entries = structure.RowStart[row]..structure.RowStart[row + 1];
            if (
                structure.RowStart[row] < structure.RowStart[row + 1]
                && structure.EntryColumn[entries.Start] is int opening
                && drawn.TryGetValue(opening, out int closing)
            )
            {
                double given = next.LimitOf(next.Constraints[row], conditions);
                ReadOnlySpan<double> others = next.Coefficients[entries][1..];
                bool hasOutlet = others.ContainsAnyExcept(-1);
                bool hasInflow = others.Contains(-1);
                var limits = new Terms(
                    0,
                    hasOutlet ? double.PositiveInfinity : -given,
                    hasInflow ? double.NegativeInfinity : -given
                );
                before.DrawnPositions[closing] = next.DrawnPositions[opening] = limits;
            }
        }
    }
}
