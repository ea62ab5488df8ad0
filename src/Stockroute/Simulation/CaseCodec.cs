using System.Text.Json;
using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Simulation;

/// <summary>How a case travels to a worker. Tables and conditions are attachments, so shared ones stay shared.</summary>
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
        WriteColumns(writer, @case);
    }

    public static Case ReadCase(JobReader reader) =>
        new()
        {
            Settings = Json<Settings>(reader),
            Sites = Json<Site[]>(reader),
            Products = Json<Product[]>(reader),
            Lanes = Json<Lane[]>(reader),
            Recipes = Json<Ingredient[]>(reader),
            RelaxedLanes = Json<int[]?>(reader),
            Periods = reader.List(_ => ReadPeriod(reader)),
            Numbers = Tables<double>(reader),
            Coverages = Tables<bool>(reader),
        };

    public static void Write(JobWriter writer, Conditions conditions) => WriteColumns(writer, conditions);

    public static Conditions ReadConditions(JobReader reader) =>
        new() { Numbers = Tables<double>(reader), Coverages = Tables<bool>(reader) };

    private static void WriteColumns(JobWriter writer, ColumnValues values)
    {
        writer.List(values.Numbers, table => Attach(writer, table));
        writer.List(values.Coverages, table => Attach(writer, table));
    }

    private static void Write(JobWriter writer, Period period)
    {
        writer.List(period.Scenarios, scenario =>
        {
            writer.Write(scenario.Name);
            writer.List(scenario.Draws, draw => writer.Attach(draw, Write));
        });
        writer.List(period.Probabilities, row => Attach(writer, row));
        WriteColumns(writer, period);
    }

    private static Period ReadPeriod(JobReader reader) =>
        new()
        {
            Scenarios = reader.List(_ => new Scenario(reader.ReadString(), reader.List(_ => reader.Attached(ReadConditions)))),
            Probabilities = reader.List(_ => List(reader)),
            Numbers = Tables<double>(reader),
            Coverages = Tables<bool>(reader),
        };

    private static T Json<T>(JobReader reader) => JsonSerializer.Deserialize<T>(reader.ReadString())!;

    private static void Attach(JobWriter writer, IReadOnlyList<double> list) =>
        writer.Attach(list, (to, values) => to.Numbers<double>([.. values]));

    private static double[] List(JobReader reader) => reader.Attached(from => from.Numbers<double>());

    private static void Attach<T>(JobWriter writer, ByProduct<T> table)
        where T : unmanaged => writer.Attach(table, WriteTable);

    private static void WriteTable<T>(JobWriter writer, ByProduct<T> table)
        where T : unmanaged
    {
        writer.Numbers<T>(table.Values);
        writer.Write(table.PlaceStride);
        writer.Write(table.ProductStride);
    }

    private static ByProduct<T>[] Tables<T>(JobReader reader)
        where T : unmanaged => reader.List(_ => Table<T>(reader));

    private static ByProduct<T> Table<T>(JobReader reader)
        where T : unmanaged => reader.Attached(from => new ByProduct<T>(from.Numbers<T>(), from.ReadInt32(), from.ReadInt32()));
}
