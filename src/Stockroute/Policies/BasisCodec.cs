using Stockroute.Cases;
using Stockroute.Sddp.Saving;

namespace Stockroute.Policies;

/// <summary>A case's basis as docs/policy-file.md describes it.</summary>
internal static class BasisCodec
{
    private const int HoldingSize = 5;
    private const int ForecastSize = 10;

    public static void Write(PolicyWriter writer, CaseBasis basis)
    {
        writer.Write(basis.Start?.DayNumber ?? 0);
        writer.Optional(basis.After, writer.Write);
        writer.Optional(basis.Holdings, holdings => writer.Numbers<double>([.. holdings.SelectMany(NumbersOf)]));
        writer.Optional(basis.Forecasts, forecasts => writer.Numbers<double>([.. forecasts.SelectMany(NumbersOf)]));
        writer.Write(basis.Correlation);
    }

    public static CaseBasis Read(PolicyReader reader) =>
        new()
        {
            Start = reader.ReadInt32() is > 0 and int day ? DateOnly.FromDayNumber(day) : null,
            After = reader.Optional(reader.ReadString),
            Holdings = reader.Optional(() => reader.Numbers<double>().Chunk(HoldingSize).Select(HoldingOf).ToArray()),
            Forecasts = reader.Optional(() => reader.Numbers<double>().Chunk(ForecastSize).Select(ForecastOf).ToArray()),
            Correlation = reader.ReadDouble(),
        };

    private static double[] NumbersOf(Holding holding) =>
        [(int)holding.Kind, holding.Site, holding.Product, holding.Due, holding.Quantity];

    private static Holding HoldingOf(double[] numbers) =>
        new((HoldingKind)numbers[0], (int)numbers[1], (int)numbers[2], (int)numbers[3], numbers[4]);

    private static double[] NumbersOf(ForecastDemand demand) =>
        [
            demand.Period,
            demand.Point.Site,
            demand.Point.Product,
            demand.IsForMarketSize ? 1 : 0,
            (int)demand.Shape,
            demand.Mean,
            demand.Deviation,
            demand.Slope,
            demand.MinPrice,
            demand.MaxPrice,
        ];

    private static ForecastDemand ForecastOf(double[] numbers) =>
        new(
            (int)numbers[0],
            new SiteProduct((int)numbers[1], (int)numbers[2]),
            numbers[3] == 1,
            (DemandShape)numbers[4],
            numbers[5],
            numbers[6]
        )
        {
            Slope = numbers[7],
            MinPrice = numbers[8],
            MaxPrice = numbers[9],
        };
}
