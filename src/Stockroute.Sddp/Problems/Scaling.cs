namespace Stockroute.Sddp.Problems;

/// <summary>
/// Chooses units from a problem's own numbers, so that the solver's absolute tolerances mean the same whatever units
/// the user chose. Medians are used because "no limit" and "forbidden" are often written as huge numbers.
/// </summary>
internal static class Scaling
{
    private const int OutcomesSampled = 16;
    private const double PenaltyRatio = 1e4;
    private const double TypicalScaledQuantity = 10;

    /// <summary>Rescales the part's data in place.</summary>
    public static Part Scale(Part part)
    {
        MultistageProblem problem = part.Problem;
        ColumnSets sets = SetsThatShareAUnit(problem);
        var setsOf = new Dictionary<Subproblem, int[]>(ReferenceEqualityComparer.Instance);
        sets.Subproblems.ForEach(subproblem => setsOf[subproblem] = sets.SetsOf(subproblem));

        Func<int, double> unitOfSet = ChooseUnits(problem, setsOf);
        var units = new Dictionary<Subproblem, double[]>(ReferenceEqualityComparer.Instance);
        sets.Subproblems.ForEach(subproblem => units[subproblem] = [.. setsOf[subproblem].Select(unitOfSet)]);
        double money = ChooseMoneyUnit(problem, units);

        var placements = new Placement[problem.Stages.Length][];
        for (int stage = 0; stage < placements.Length; stage++)
        {
            Subproblem[] nodes = problem.Stages[stage].Nodes;
            var rowUnits = new Dictionary<Subproblem, double[]>(ReferenceEqualityComparer.Instance);
            foreach (Subproblem subproblem in nodes.Distinct())
            {
                StageData factors = Factors(subproblem.Template, units[subproblem], money);
                rowUnits[subproblem] = Array.ConvertAll(factors.RowUpper.ToArray(), factor => 1 / factor);
                Rescale(problem, stage, subproblem, factors);
            }

            Placement WithUnits(Placement placement, int node) =>
                placement with
                {
                    Units = units[nodes[node]],
                    RowUnits = rowUnits[nodes[node]],
                };
            placements[stage] = [.. part.Placements[stage].Select(WithUnits)];
        }

        Subproblem first = problem.Stages[0].Nodes[0];
        for (int state = 0; state < problem.InitialState.Length; state++)
        {
            problem.InitialState[state] /= units[first][first.Structure.Incoming[state]];
        }

        return part with
        {
            Placements = placements,
            MoneyUnit = money,
        };
    }

    /// <summary>Columns that are added one for one in an equation measure the same thing.</summary>
    private static ColumnSets SetsThatShareAUnit(MultistageProblem problem)
    {
        var sets = new ColumnSets(problem);
        foreach (Subproblem subproblem in sets.Subproblems)
        {
            StageData data = subproblem.Template;
            Structure structure = data.Structure;
            for (int row = 0; row < structure.Rows; row++)
            {
                int previous = -1;
                for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
                {
                    if (data.RowLower[row] == data.RowUpper[row] && Math.Abs(data.Coefficient[entry]) == 1)
                    {
                        int column = structure.EntryColumn[entry];
                        sets.Join(subproblem, previous < 0 ? column : previous, column);
                        previous = column;
                    }
                }
            }
        }

        return sets;
    }

    private static Func<int, double> ChooseUnits(MultistageProblem problem, Dictionary<Subproblem, int[]> setsOf)
    {
        var bySet = new Dictionary<int, ColumnSizes>();
        var overall = new ColumnSizes();
        foreach (Sample sample in Samples(problem))
        {
            int[] setOf = setsOf[sample.Subproblem];
            NoteQuantities(sample.Data, (column, size, drives) =>
            {
                if (size != 0 && double.IsFinite(size))
                {
                    if (!bySet.TryGetValue(setOf[column], out ColumnSizes? set))
                    {
                        set = bySet[setOf[column]] = new ColumnSizes();
                    }

                    set.Add(Math.Abs(size), drives);
                    overall.Add(Math.Abs(size), drives);
                }
            });
        }

        Dictionary<int, double> typical = bySet.ToDictionary(set => set.Key, set => set.Value.Typical(overall));
        double otherwise = overall.Typical(overall);
        return set => typical.GetValueOrDefault(set, otherwise) / TypicalScaledQuantity;
    }

    private static void NoteQuantities(StageData data, Action<int, double, bool> note)
    {
        Structure structure = data.Structure;
        for (int column = 0; column < structure.Columns; column++)
        {
            note(column, data.Lower[column], data.Lower[column] > 0 || data.Cost[column] > 0);
            note(column, data.Upper[column], data.Upper[column] < 0 || data.Cost[column] < 0);
        }

        for (int row = 0; row < structure.Rows; row++)
        {
            bool forces = data.RowLower[row] > 0 || data.RowUpper[row] < 0;
            double limit =
                data.RowLower[row] > 0 || double.IsInfinity(data.RowUpper[row]) ? data.RowLower[row] : data.RowUpper[row];
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                note(structure.EntryColumn[entry], limit / data.Coefficient[entry], forces);
            }
        }
    }

    private static double ChooseMoneyUnit(MultistageProblem problem, Dictionary<Subproblem, double[]> units)
    {
        var costs = new List<double>();
        foreach (Sample sample in Samples(problem))
        {
            double[] unit = units[sample.Subproblem];
            for (int column = 0; column < unit.Length; column++)
            {
                double size = (Math.Abs(sample.Data.Cost[column]) + (sample.Data.Square[column] * unit[column])) * unit[column];
                if (size > 0)
                {
                    costs.Add(size);
                }
            }
        }

        // Penalties can outnumber real costs, but they stand far apart from them.
        costs.Sort();
        int ordinary = costs.Count;
        for (int i = (costs.Count - 1) / 2; i > costs.Count / 10 && ordinary == costs.Count; i--)
        {
            ordinary = costs[i] > PenaltyRatio * costs[i - 1] ? i : ordinary;
        }

        return Median(costs[..ordinary]) ?? 1;
    }

    private static IEnumerable<Sample> Samples(MultistageProblem problem)
    {
        for (int stage = 0; stage < problem.Stages.Length; stage++)
        {
            int outcomes = problem.Stages[stage].Outcomes.Length;
            bool isLarge = problem.Stages[stage].Nodes[0].Structure.Columns > 1000;
            int step = Math.Max(1, outcomes / (isLarge ? 2 : OutcomesSampled));
            for (int outcome = 0; outcome < outcomes; outcome += step)
            {
                yield return new Sample(problem.SubproblemOf(stage, outcome), problem.DataOf(stage, outcome));
            }
        }
    }

    /// <summary>What each number is multiplied by. Rows are divided by their largest coefficient.</summary>
    private static StageData Factors(StageData data, double[] units, double money)
    {
        Structure structure = data.Structure;
        var factors = new StageData(structure) { Constant = 1 / money };
        for (int column = 0; column < structure.Columns; column++)
        {
            factors.Cost[column] = units[column] / money;
            factors.Square[column] = units[column] * units[column] / money;
            factors.Lower[column] = factors.Upper[column] = 1 / units[column];
        }

        for (int row = 0; row < structure.Rows; row++)
        {
            double largest = 0;
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                double coefficient = data.Coefficient[entry] == 0 ? 1 : Math.Abs(data.Coefficient[entry]);
                largest = Math.Max(largest, coefficient * units[structure.EntryColumn[entry]]);
            }

            largest = largest > 0 ? largest : 1;
            factors.RowLower[row] = factors.RowUpper[row] = 1 / largest;
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                factors.Coefficient[entry] = units[structure.EntryColumn[entry]] / largest;
            }
        }

        return factors;
    }

    private static void Rescale(MultistageProblem problem, int stage, Subproblem subproblem, StageData factors)
    {
        for (int position = 0; position < factors.All.Length; position++)
        {
            subproblem.Template.All[position] *= factors.All[position];
        }

        double[][] outcomes = problem.Stages[stage].Outcomes;
        for (int outcome = 0; outcome < outcomes.Length; outcome++)
        {
            if (ReferenceEquals(problem.SubproblemOf(stage, outcome), subproblem))
            {
                for (int i = 0; i < subproblem.Random.Length; i++)
                {
                    outcomes[outcome][i] *= factors[subproblem.Random[i]];
                }
            }
        }
    }

    private static double? Median(List<double> sizes)
    {
        sizes.Sort();
        return sizes.Count > 0 ? sizes[(sizes.Count - 1) / 2] : null;
    }

    private sealed record Sample(Subproblem Subproblem, StageData Data);

    /// <summary>Sizes that draw a column up (a requirement), and sizes that only hold it back (a limit).</summary>
    private sealed class ColumnSizes
    {
        private readonly List<double> drivers = [];
        private readonly List<double> limits = [];
        private double? typicalDriver;

        private double? TypicalDriver => typicalDriver ??= Median(drivers);

        public void Add(double size, bool drives) => (drives ? drivers : limits).Add(size);

        /// <summary>
        /// The smaller kind wins: too small a unit costs some speed, while too large a one hides real quantities.
        /// </summary>
        public double Typical(ColumnSizes overall)
        {
            double? limit = Median(limits);
            double driver = TypicalDriver ?? overall.TypicalDriver ?? limit ?? 1;
            return Math.Min(driver, limit ?? driver);
        }
    }
}
