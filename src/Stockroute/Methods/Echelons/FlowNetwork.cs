using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>A case's flows and rows over all its periods. A point is a product at a site.</summary>
internal sealed class FlowNetwork
{
    private readonly int products;
    private readonly int[][] balanceRows;
    private readonly int[][] demandRows;
    private readonly int[][] deliveryRows;
    private readonly int[][]? minimumRows;
    private int[][]? flowsByColumn;

    /// <summary><paramref name="references"/> is by row: see <see cref="PeriodFlows"/>.</summary>
    public FlowNetwork(CaseModel model, StateLinks links, double[]? references, PlanGoals goals, Workers workers)
    {
        Goals = goals;
        Model = model;
        Links = links;
        products = model.Case.Products.Count;
        Expectation = new Expectation(model.Lattice);
        PeriodFlows FlowsOf(int period)
        {
            double[]? own = references?[links.FirstRow[period]..links.FirstRow[period + 1]];
            return new PeriodFlows(model, period, Expectation.OfOutcomes[period], own, goals.Penalties?[period] ?? []);
        }

        PeriodFlows[] periods = workers.Map([.. Enumerable.Range(0, Periods)], FlowsOf);
        Flows = [.. periods.SelectMany(period => period.Flows)];
        Constraints = [.. model.Periods.SelectMany(period => period.Constraints)];
        PeriodOf = [.. model.Periods.SelectMany((period, index) => Enumerable.Repeat(index, period.Constraints.Length))];
        MeanRightSides = [.. periods.SelectMany(period => period.MeanRightSides)];
        RightSides = [.. periods.SelectMany(period => period.RightSides)];
        BaseCosts = Array.ConvertAll(periods, period => period.BaseCosts);
        FlowEntry[] entries = [.. Join(periods)];
        HasRandomTerms = Flows.Any(flow => flow.Cost != flow.LeastCost) || entries.Any(entry => entry.Coefficient != entry.Least);
        ByRow = Compress(entries, entry => entry.Coefficient);
        LeastByRow = HasRandomTerms ? Compress(entries, entry => entry.Least) : ByRow;
        ByFlow = ByRow.Transpose(Flows.Length);
        balanceRows = RowsByPoint(ConstraintKind.Balance);
        demandRows = RowsByPoint(ConstraintKind.Demand);
        deliveryRows = RowsByPoint(ConstraintKind.Delivery);
        minimumRows = model.Has(ActivityKind.AboveMinimum) ? RowsByPoint(ConstraintKind.MinStock) : null;
        KeepsDemands = model.HasLots;
        Volumes = FindVolumes();
    }

    public CaseModel Model { get; }

    public PlanGoals Goals { get; }

    /// <summary>Whether windows keep their whole distributions, which only the sizing of lots needs.</summary>
    public bool KeepsDemands { get; }

    public StateLinks Links { get; }

    public Expectation Expectation { get; }

    public int Periods => Model.Periods.Length;

    public int Points => Model.Case.Sites.Count * products;

    /// <summary>In the order of their periods.</summary>
    public Flow[] Flows { get; }

    /// <summary>By row, as are the periods and the targets. Those that add up a state have no entries.</summary>
    public PeriodConstraint[] Constraints { get; }

    public int[] PeriodOf { get; }

    public double[] MeanRightSides { get; }

    /// <summary>By outcome too; null for a row that is the same in all.</summary>
    public double[]?[] RightSides { get; }

    /// <summary>By period and outcome.</summary>
    public double[][] BaseCosts { get; }

    /// <summary>Whether any cost or use of capacity is random.</summary>
    public bool HasRandomTerms { get; }

    public SparseMatrix ByRow { get; }

    public SparseMatrix LeastByRow { get; }

    public SparseMatrix ByFlow { get; }

    /// <summary>By product: about what one site needs in a period, and never 0.</summary>
    public double[] Volumes { get; }

    public int PointOf(int row) => (Constraints[row].Place * products) + Constraints[row].Product;

    public int SiteOf(int point) => point / products;

    public int ProductOf(int point) => point % products;

    public Activity ActivityOf(int flow) => Model.Periods[Flows[flow].Period].Activities[Flows[flow].Column];

    /// <summary>-1 if there is none.</summary>
    public int BalanceRow(int period, int point) => balanceRows[period][point];

    public int DemandRow(int period, int point) => demandRows[period][point];

    public int DeliveryRow(int period, int point) => deliveryRows[period][point];

    public int MinStockRow(int period, int point) => minimumRows?[period][point] ?? -1;

    /// <summary>The flow that raises a column, or -1.</summary>
    public int FlowOf(int period, int column) => (flowsByColumn ??= NumberFlows())[period][column];

    /// <summary>The flows that one of the goals' limits is on.</summary>
    public IEnumerable<int> FlowsIn(MeanLimit limit) =>
        limit.Columns.SelectMany((columns, period) => columns.Select(column => FlowOf(period, column))).Where(flow => flow >= 0);

    /// <summary>The mean demand that a row stands for, less any goods that are given there.</summary>
    public double DemandIn(int row) =>
        Constraints[row].Kind switch
        {
            ConstraintKind.Balance => -MeanRightSides[row],
            ConstraintKind.Demand => MeanRightSides[row],
            _ => 0,
        };

    private int[][] NumberFlows()
    {
        int[][] flows = Array.ConvertAll(Model.Periods, period => Enumerable.Repeat(-1, period.Structure.Columns).ToArray());
        foreach ((int index, Flow flow) in Flows.Index().Where(flow => flow.Item.Sign > 0))
        {
            flows[flow.Period][flow.Column] = index;
        }

        return flows;
    }

    private IEnumerable<FlowEntry> Join(PeriodFlows[] periods)
    {
        int firstFlow = 0;
        foreach ((int index, PeriodFlows period) in periods.Index())
        {
            foreach (FlowEntry entry in period.Entries)
            {
                yield return entry with
                {
                    Flow = firstFlow + entry.Flow,
                    Row = Links.FirstRow[index] + entry.Row,
                };
            }

            foreach (Flow flow in period.Flows)
            {
                if (Links.Feeds[index][flow.Column] is >= 0 and int state)
                {
                    yield return new FlowEntry(firstFlow, Links.Destination[index][state], -1, -1);
                }

                foreach (SparseEntry draw in Links.Draws[index][flow.Column])
                {
                    yield return new FlowEntry(firstFlow, Links.Destination[index][draw.Index], draw.Weight, draw.Weight);
                }

                firstFlow++;
            }
        }
    }

    private SparseMatrix Compress(FlowEntry[] entries, Func<FlowEntry, double> valueOf)
    {
        var byEntry = new SparseMatrix(
            [.. Enumerable.Range(0, entries.Length + 1)],
            Array.ConvertAll(entries, entry => entry.Row),
            [.. entries.Select(valueOf)]
        );
        SparseMatrix byRow = byEntry.Transpose(Constraints.Length);
        return byRow with { Index = Array.ConvertAll(byRow.Index, entry => entries[entry].Flow) };
    }

    private int[][] RowsByPoint(ConstraintKind kind)
    {
        int[][] rows = [.. Model.Periods.Select(_ => Enumerable.Repeat(-1, Points).ToArray())];
        for (int row = 0; row < Constraints.Length; row++)
        {
            if (Constraints[row].Kind == kind)
            {
                rows[PeriodOf[row]][PointOf(row)] = row;
            }
        }

        return rows;
    }

    private double[] FindVolumes()
    {
        double[] sums = new double[products];
        int[] counts = new int[products];
        foreach (int row in Enumerable.Range(0, Constraints.Length).Where(row => DemandIn(row) != 0))
        {
            sums[Constraints[row].Product] += Math.Abs(DemandIn(row));
            counts[Constraints[row].Product]++;
        }

        double[] volumes =
        [
            .. sums.Select((sum, product) => sum / Math.Sqrt(Math.Max(Periods, counts[product]) * (double)Periods)),
        ];
        for (int level = 0, changes = 1; level < products && changes > 0; level++)
        {
            changes = 0;
            foreach (Ingredient part in Model.Case.Recipes)
            {
                double needed = part.Quantity * volumes[part.Product];
                if (volumes[part.Component] < needed)
                {
                    volumes[part.Component] = needed;
                    changes++;
                }
            }
        }

        double usual = volumes.Where(volume => volume > 0).DefaultIfEmpty(1).Min();
        return Array.ConvertAll(volumes, volume => volume > 0 ? volume : usual);
    }
}
