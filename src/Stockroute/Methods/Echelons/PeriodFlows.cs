using Stockroute.Model;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>One period's activities as flows, with expectations taken over its outcomes.</summary>
internal sealed class PeriodFlows
{
    private readonly PeriodModel period;
    private readonly int index;
    private readonly double[]? references;
    private readonly WeightedSums[] above;
    private readonly WeightedSums[] below;
    private readonly double[] bases;
    private readonly double[] meanCoefficient;
    private readonly double[] leastCoefficient;

    /// <summary>
    /// <paramref name="references"/> is by row: what a unit of goods is taken to be worth where we set the price.
    /// </summary>
    public PeriodFlows(CaseModel model, int index, double[] probabilities, double[]? references, SparseEntry[] penalties)
    {
        period = model.Periods[index];
        this.index = index;
        Structure structure = period.Structure;
        this.references = references is null ? null : ByColumn(references);
        above = new WeightedSums[structure.Columns];
        below = new WeightedSums[structure.Columns];
        bases = new double[structure.Columns];
        meanCoefficient = new double[structure.Entries];
        leastCoefficient = [.. Enumerable.Repeat(double.PositiveInfinity, structure.Entries)];
        MeanRightSides = new double[structure.Rows];
        RightSides = new double[structure.Rows][];
        BaseCosts = new double[probabilities.Length];
        var data = new StageData(structure);
        for (int outcome = 0; outcome < probabilities.Length; outcome++)
        {
            period.Write(model.Timeline.ConditionsOf(index, outcome), data);
            Array.ForEach(penalties, penalty => data.Cost[penalty.Index] += penalty.Weight);
            AddColumns(data, outcome, probabilities[outcome]);
            AddRows(data, outcome, probabilities);
        }

        ListFlows();
    }

    public List<Flow> Flows { get; } = [];

    /// <summary>Flows and rows are numbered within the period.</summary>
    public List<FlowEntry> Entries { get; } = [];

    /// <summary>By row: its limit, less what the bases take of it.</summary>
    public double[] MeanRightSides { get; }

    /// <summary>By row and outcome; null for a row that is the same in all.</summary>
    public double[]?[] RightSides { get; }

    /// <summary>By outcome: the cost with every activity at its base.</summary>
    public double[] BaseCosts { get; }

    private double[] ByColumn(double[] byRow)
    {
        Structure structure = period.Structure;
        double[] values = new double[structure.Columns];
        foreach (int row in Enumerable.Range(0, structure.Rows).Where(row => !period.Constraints[row].IsStockRule))
        {
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                values[structure.EntryColumn[entry]] = byRow[row];
            }
        }

        return values;
    }

    private void AddColumns(StageData data, int outcome, double probability)
    {
        ReadOnlySpan<double> cost = data.Cost;
        ReadOnlySpan<double> square = data.Square;
        ReadOnlySpan<double> lower = data.Lower;
        ReadOnlySpan<double> upper = data.Upper;
        for (int column = 0; column < bases.Length; column++)
        {
            double level = period.Activities[column].Kind switch
            {
                ActivityKind.SellFixed or ActivityKind.SellAtMaxPrice when double.IsFinite(upper[column]) => upper[column],
                ActivityKind.SellPriced when square[column] > 0 => Math.Clamp(
                    -(cost[column] + (references?[column] ?? 0)) / (2 * square[column]),
                    lower[column],
                    upper[column]
                ),
                ActivityKind.Opening or ActivityKind.Closing => 0,
                _ => lower[column],
            };
            double slope = cost[column] + (2 * square[column] * level);
            bases[column] = level;
            above[column].Add(probability, upper[column] - level, slope, square[column]);
            below[column].Add(probability, level - lower[column], -slope, square[column]);
        }

        BaseCosts[outcome] = data.CostOf(bases);
    }

    private void AddRows(StageData data, int outcome, double[] probabilities)
    {
        Structure structure = period.Structure;
        ReadOnlySpan<double> coefficient = data.Coefficient;
        ReadOnlySpan<double> limit = data.RowUpper;
        for (int row = 0; row < structure.Rows; row++)
        {
            double target = limit[row];
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                target -= coefficient[entry] * bases[structure.EntryColumn[entry]];
                meanCoefficient[entry] += probabilities[outcome] * coefficient[entry];
                leastCoefficient[entry] = double.MinNative(leastCoefficient[entry], coefficient[entry]);
            }

            if (outcome == 0)
            {
                MeanRightSides[row] = target;
            }
            else if (RightSides[row] is not null || target != MeanRightSides[row])
            {
                double[] targets = RightSides[row] ??= [.. Enumerable.Repeat(MeanRightSides[row], probabilities.Length)];
                targets[outcome] = target;
                MeanRightSides[row] = outcome + 1 < targets.Length ? MeanRightSides[row] : Expectation.Of(probabilities, targets);
            }
        }
    }

    private void ListFlows()
    {
        Structure structure = period.Structure;
        int[] firstFlow = new int[structure.Columns + 1];
        foreach ((int column, Activity activity) in period.Activities.Index())
        {
            if (activity.Kind is not (ActivityKind.Opening or ActivityKind.Closing))
            {
                AddFlow(column, 1, above[column]);
                AddFlow(column, -1, below[column]);
            }

            firstFlow[column + 1] = Flows.Count;
        }

        for (int row = 0; row < structure.Rows; row++)
        {
            if (period.Constraints[row].Kind == ConstraintKind.Carry)
            {
                continue;
            }

            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                int column = structure.EntryColumn[entry];
                double least = leastCoefficient[entry];
                double mean = Math.Abs(meanCoefficient[entry] - least) <= 1e-8 * Math.Abs(least) ? least : meanCoefficient[entry];
                for (int flow = firstFlow[column]; flow < firstFlow[column + 1] && mean != 0; flow++)
                {
                    Entries.Add(new FlowEntry(flow, row, Flows[flow].Sign * mean, Flows[flow].Sign * least));
                }
            }
        }
    }

    private void AddFlow(int column, int sign, WeightedSums sums)
    {
        if (sums.Room > 0)
        {
            // A market's marginal revenue differs between outcomes only where its base is at a limit.
            double mean = sums.Cost / sums.Probability;
            bool isSteady = sums.Flatness > 0 || mean - sums.LeastCost <= 1e-9 * Math.Abs(mean);
            double square = sums.Flatness > 0 ? 1 / sums.Flatness : 0;
            double cost = isSteady ? sums.LeastCost : mean;
            Flows.Add(new Flow(index, column, period.Activities[column].Kind, sign, cost, sums.LeastCost, square, sums.Room));
        }
    }

    /// <summary>Over the outcomes in which a flow has room, each weighed by its probability.</summary>
    private struct WeightedSums
    {
        public double Probability;
        public double Room;
        public double Cost;
        public double LeastCost;

        /// <summary>Of 1 / square: by the Cauchy-Schwarz inequality, E[q x^2] is at least E[x]^2 / E[1 / q].</summary>
        public double Flatness;

        public void Add(double probability, double room, double cost, double square)
        {
            if (room > 0 && probability > 0)
            {
                LeastCost = Probability > 0 ? double.MinNative(LeastCost, cost) : cost;
                Probability += probability;
                Room += probability * room;
                Cost += probability * cost;
                Flatness += square > 0 ? probability / square : 0;
            }
        }
    }
}
