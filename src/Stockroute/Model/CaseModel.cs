using Stockroute.Cases;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Model;

/// <summary>A case as a chain of period problems.</summary>
internal sealed class CaseModel
{
    public CaseModel(Case @case)
    {
        Case = @case;
        Timeline = new Timeline(@case);
        Periods = new PeriodModel[@case.Periods.Count];
        for (int period = 0; period < Periods.Length; period++)
        {
            Periods[period] = PeriodLayout.Build(@case, period, period == 0 ? [] : Periods[period - 1].Closing);
        }
    }

    public Case Case { get; }

    public Timeline Timeline { get; }

    public Lattice Lattice => Timeline.Lattice;

    public PeriodModel[] Periods { get; }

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

    public MultistageProblem ToProblem(Workers workers)
    {
        var stages = new Stage[Periods.Length];
        workers.For(stages.Length, period =>
        {
            void Write(int outcome, StageData data) => Periods[period].Write(Timeline.ConditionsOf(period, outcome), data);
            stages[period] = Stage.Of(Periods[period].Structure, Lattice.Layers[period], Write);
        });
        return new MultistageProblem(Lattice, stages, InitialState: [], Risk);
    }
}
