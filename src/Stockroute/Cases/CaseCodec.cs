using System.Text.Json;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Cases;

/// <summary>How a case travels to a worker. Tables and conditions are attachments, so those that are one object stay so.</summary>
internal static class CaseCodec
{
    public static void Write(JobWriter writer, Case @case)
    {
        writer.Write(JsonSerializer.Serialize(@case.Settings));
        writer.Write(JsonSerializer.Serialize(@case.Sites));
        writer.Write(JsonSerializer.Serialize(@case.Products));
        writer.Write(JsonSerializer.Serialize(@case.Lanes));
        writer.Write(JsonSerializer.Serialize(@case.Recipes));
        writer.Write(JsonSerializer.Serialize(@case.RelaxedLanes));
        writer.List(@case.Periods, period => Write(writer, period));
        Attach(writer, @case.ProductionLeadTime);
        Attach(writer, @case.InitialStock);
        Attach(writer, @case.SalvageValue);
        Attach(writer, @case.UsesOrders);
        Attach(writer, @case.OpenOrder);
    }

    public static Case ReadCase(JobReader reader) => new()
    {
        Settings = Json<Settings>(reader),
        Sites = Json<Site[]>(reader),
        Products = Json<Product[]>(reader),
        Lanes = Json<Lane[]>(reader),
        Recipes = Json<Ingredient[]>(reader),
        RelaxedLanes = Json<int[]?>(reader),
        Periods = reader.List(_ => ReadPeriod(reader)),
        ProductionLeadTime = Table<int>(reader),
        InitialStock = Table<double>(reader),
        SalvageValue = Table<double>(reader),
        UsesOrders = Table<bool>(reader),
        OpenOrder = Table<double>(reader),
    };

    public static void Write(JobWriter writer, Conditions conditions)
    {
        Attach(writer, conditions.MarketSize);
        Attach(writer, conditions.PriceSlope);
        Attach(writer, conditions.MinPrice);
        Attach(writer, conditions.Quantity);
        Attach(writer, conditions.Price);
        Attach(writer, conditions.LostSaleCost);
        Attach(writer, conditions.BacklogCost);
        Attach(writer, conditions.MinFill);
        Attach(writer, conditions.LaneOpen);
        Attach(writer, conditions.LaneCost);
        Attach(writer, conditions.LaneCapacity);
        Attach(writer, conditions.CanProduce);
        Attach(writer, conditions.ProductionCost);
        Attach(writer, conditions.ProductionLimit);
        Attach(writer, conditions.CapacityUse);
    }

    public static Conditions ReadConditions(JobReader reader) => new()
    {
        MarketSize = Table<double>(reader),
        PriceSlope = Table<double>(reader),
        MinPrice = Table<double>(reader),
        Quantity = Table<double>(reader),
        Price = Table<double>(reader),
        LostSaleCost = Table<double>(reader),
        BacklogCost = Table<double>(reader),
        MinFill = Table<double>(reader),
        LaneOpen = Table<bool>(reader),
        LaneCost = Table<double>(reader),
        LaneCapacity = List(reader),
        CanProduce = Table<bool>(reader),
        ProductionCost = Table<double>(reader),
        ProductionLimit = Table<double>(reader),
        CapacityUse = Table<double>(reader),
    };

    private static void Write(JobWriter writer, Period period)
    {
        writer.List(period.Scenarios, scenario =>
        {
            writer.Write(scenario.Name);
            writer.List(scenario.Draws, draw => writer.Attach(draw, Write));
        });
        writer.List(period.Probabilities, row => Attach(writer, row));
        Attach(writer, period.ProductionCapacity);
        Attach(writer, period.StorageCapacity);
        Attach(writer, period.CanStock);
        Attach(writer, period.HoldingCost);
        Attach(writer, period.StockCapacity);
        Attach(writer, period.DisposalCost);
        Attach(writer, period.CanOrder);
        Attach(writer, period.OrderLimit);
        Attach(writer, period.ShortfallCost);
        Attach(writer, period.Arrivals);
    }

    private static Period ReadPeriod(JobReader reader) => new()
    {
        Scenarios = reader.List(_ => new Scenario(reader.ReadString(), reader.List(_ => reader.Attached(ReadConditions)))),
        Probabilities = reader.List(_ => List(reader)),
        ProductionCapacity = List(reader),
        StorageCapacity = List(reader),
        CanStock = Table<bool>(reader),
        HoldingCost = Table<double>(reader),
        StockCapacity = Table<double>(reader),
        DisposalCost = Table<double>(reader),
        CanOrder = Table<bool>(reader),
        OrderLimit = Table<double>(reader),
        ShortfallCost = Table<double>(reader),
        Arrivals = Table<double>(reader),
    };

    private static T Json<T>(JobReader reader) => JsonSerializer.Deserialize<T>(reader.ReadString())!;

    private static void Attach(JobWriter writer, IReadOnlyList<double> list) => writer.Attach(list, (to, values) => to.Numbers<double>([.. values]));

    private static double[] List(JobReader reader) => reader.Attached(from => from.Numbers<double>());

    private static void Attach<T>(JobWriter writer, ByProduct<T> table)
        where T : unmanaged => writer.Attach(table, (to, sent) =>
        {
            to.Numbers<T>(sent.Values);
            to.Write(sent.PlaceStride);
            to.Write(sent.ProductStride);
        });

    private static ByProduct<T> Table<T>(JobReader reader)
        where T : unmanaged => reader.Attached(from => new ByProduct<T>(from.Numbers<T>(), from.ReadInt32(), from.ReadInt32()));
}
