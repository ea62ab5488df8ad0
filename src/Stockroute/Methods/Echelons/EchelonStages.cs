using Stockroute.Model;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Echelons;

/// <summary>A case's periods as an echelon policy decides them.</summary>
internal sealed class EchelonStages : IStages
{
    private readonly CaseModel model;
    private readonly FeasibilityLookahead lookahead;

    public EchelonStages(CaseModel model)
    {
        this.model = model;
        Links = new StateLinks(model);
        DeadEnds = new bool[model.Periods.Length][];
        bool[] hasOutlet = new bool[Links.FirstRow[^1]];
        for (int period = DeadEnds.Length - 1; period >= 0; period--)
        {
            DeadEnds[period] = Array.ConvertAll(Links.Destination[period], row => !hasOutlet[row]);
            FindOutlets(period, hasOutlet.AsSpan(Links.FirstRow[period]..Links.FirstRow[period + 1]));
        }

        lookahead = new FeasibilityLookahead(model, DeadEnds);
    }

    public Lattice Lattice => model.Lattice;

    public StateLinks Links { get; }

    /// <summary>
    /// By period and closing state: goods that could be neither kept, used nor thrown away where they are going.
    /// </summary>
    public bool[][] DeadEnds { get; }

    public DecisionProblem Stage(int stage) =>
        new(model.Periods[stage].Structure, (outcome, data) =>
            model.Periods[stage].Write(model.Timeline.ConditionsOf(stage, outcome), data)
        );

    public DecisionProblem? Guarded(int stage, bool toTheEnd) => lookahead.Guard(stage, Stage(stage), toTheEnd);

    private void FindOutlets(int index, Span<bool> hasOutlet)
    {
        PeriodModel period = model.Periods[index];
        Structure structure = period.Structure;
        ReadOnlySpan<double> coefficients = period.Coefficients;
        bool[] isBlocked = Array.ConvertAll(Links.Feeds[index], state => state >= 0 && DeadEnds[index][state]);
        hasOutlet.Fill(true);
        for (bool changed = true; changed; )
        {
            changed = false;
            for (int row = 0; row < structure.Rows; row++)
            {
                // The commitments of the stage before are an outlet too.
                bool isOpen =
                    !hasOutlet[row] || period.Constraints[row].Kind != ConstraintKind.Balance || period.MayBeOverdrawn(row);
                for (int entry = structure.RowStart[row]; !isOpen && entry < structure.RowStart[row + 1]; entry++)
                {
                    isOpen = coefficients[entry] > 0 && !isBlocked[structure.EntryColumn[entry]];
                }

                for (int entry = structure.RowStart[row]; !isOpen && entry < structure.RowStart[row + 1]; entry++)
                {
                    isBlocked[structure.EntryColumn[entry]] = true;
                }

                hasOutlet[row] &= isOpen;
                changed |= !isOpen;
            }
        }
    }
}
