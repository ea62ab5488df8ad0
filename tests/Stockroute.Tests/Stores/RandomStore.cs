using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Separable;

namespace Stockroute.Tests.Stores;

/// <summary>A store at random duals, and the same problem written out for an LP solver.</summary>
internal sealed class RandomStore
{
    public const int Now = 0;
    public const int Later = 1;
    private const int Removal = 2;
    private const int Room = 3;

    private readonly Random random;

    public RandomStore(int seed, int stages = 4, int outcomes = 3)
    {
        random = new Random(seed);
        Expanded = new ExpandedLattice(
            new Lattice([.. Enumerable.Range(0, stages).Select(_ => NewLayer(outcomes))]),
            new int[stages]
        );
        Duals =
        [
            .. Expanded.Layers.Select(layer =>
                new[] { Series(layer, 7, 14), Series(layer, 2, 6), Series(layer, 0, 2), Series(layer, 0, 0.5) }
            ),
        ];
        bool setsPrice = random.Next(2) == 0;
        Store = new Store([.. Expanded.Layers.Select(layer => NewStage(layer, setsPrice))], Unit: 8, Volume: 30);
    }

    public ExpandedLattice Expanded { get; }

    public double[][][] Duals { get; }

    public Store Store { get; }

    /// <summary>
    /// Its columns are the level, bought now, bought for later, outflow, removed, kept, owed and the next level.
    /// </summary>
    public MultistageProblem ToProblem()
    {
        Stage StageOf(LatticeLayer layer, int stage)
        {
            var structure = new Structure(8, [0, 6, 10], [0, 1, 3, 4, 5, 6, 7, 2, 5, 6], Incoming: [0], Outgoing: [7]);
            return Stage.Of(structure, layer, (outcome, data) => Write(stage, outcome, data));
        }

        Stage[] stages = [.. Expanded.Lattice.Layers.Select(StageOf)];
        return new MultistageProblem(Expanded.Lattice, stages, InitialState: [0], RiskMeasure.Expectation);
    }

    private static Resource Offer(int index) => new(ResourceKind.Offer, 8, 30) { Index = index };

    private void Write(int stage, int outcome, StageData data)
    {
        const double Free = double.PositiveInfinity;
        StoreStage own = Store.Stages[stage];
        double[] dual = Array.ConvertAll(Duals[stage], series => series[outcome]);
        double keepCost = own.KeepCost + (own.Room is null ? 0 : dual[Room]);
        new[] { 0, dual[Now], dual[Later], -own.Price[outcome], dual[Removal], keepCost, own.OweCost[outcome], 0 }.CopyTo(
            data.Cost
        );
        new[] { -Free, 0, 0, own.Least[outcome], 0, 0, 0, -Free }.CopyTo(data.Lower);
        new[]
        {
            Free,
            Free,
            own.Later is null ? 0 : own.LaterLimit,
            own.Most[outcome],
            Free,
            own.KeepLimit,
            own.OweLimit[outcome],
            Free,
        }.CopyTo(data.Upper);
        new double[] { -1, -1, 1, 1, 1, -1, 1, -1, -1, 1 }.CopyTo(data.Coefficient);
        data.Square[3] = own.Slope[outcome] / 2;
        data.RowLower[0] = data.RowUpper[0] = own.Inflow;
    }

    private LatticeLayer NewLayer(int outcomes)
    {
        double[] weights = [.. Enumerable.Range(0, outcomes).Select(_ => Between(1, 3))];
        return new LatticeLayer([Array.ConvertAll(weights, weight => weight / weights.Sum())], new int[outcomes], 1);
    }

    private StoreStage NewStage(ExpandedLayer layer, bool setsPrice)
    {
        bool owes = !setsPrice && random.Next(2) == 0;
        double[] most = Series(layer, 15, 45);
        return new StoreStage
        {
            Inflow = Between(0, 15),
            Price = Series(layer, 8, 16),
            Slope = setsPrice ? Series(layer, 0.2, 0.4) : Series(layer, 0, 0),
            Least = owes ? most : Series(layer, 0, 5),
            Most = most,
            KeepCost = Between(0.2, 1.5),
            KeepLimit = random.Next(3) == 0 ? Between(5, 25) : 500,
            OweLimit = Series(layer, owes ? 20 : 0, owes ? 20 : 0),
            OweCost = Series(layer, 5, 9),
            Now = Offer(Now),
            Later = random.Next(5) > 0 ? Offer(Later) : null,
            LaterLimit = random.Next(3) == 0 ? Between(10, 30) : 500,
            Removal = Offer(Removal),
            Room = random.Next(2) == 0 ? Offer(Room) : null,
        };
    }

    private double[] Series(ExpandedLayer layer, double low, double high) =>
        [.. Enumerable.Range(0, layer.Length).Select(_ => Between(low, high))];

    private double Between(double low, double high) => low + ((high - low) * random.NextDouble());
}
