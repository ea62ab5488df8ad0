using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>How a group of stores travels. A series that several stores share is written once.</summary>
internal static class GroupCodec
{
    public static void Write(JobWriter writer, StoreGroup group)
    {
        var known = new Dictionary<double[], int>();
        writer.Attach(group.Expanded, ExpandedLattice.Write);
        writer.Numbers<int>(group.Sources);
        writer.List(group.Stores, store =>
        {
            writer.List(store.Stages, WriteStage);
            writer.Write(store.Unit);
            writer.Write(store.Volume);
        });

        void WriteStage(StoreStage data)
        {
            writer.Numbers([data.Inflow, data.KeepCost, data.KeepLimit, data.LaterLimit]);
            writer.List([data.Price, data.Slope, data.Least, data.Most, data.OweLimit, data.OweCost], WriteSeries);
            writer.List([data.Now, data.Later, data.Removal, data.Room], slot => writer.Optional(slot, WriteOffer));
        }

        void WriteOffer(Resource offer)
        {
            writer.Write(offer.Unit);
            writer.List(offer.Routes, WriteRoute);
        }

        void WriteRoute(Route route)
        {
            WriteSeries(route.Cost);
            writer.List(route.Uses, use =>
            {
                writer.Write(use.Resource.Index);
                WriteSeries(use.Amount);
            });
        }

        void WriteSeries(double[] series)
        {
            bool isNew = known.TryAdd(series, known.Count);
            writer.Write(known[series]);
            if (isNew)
            {
                writer.Numbers<double>(series);
            }
        }
    }

    public static StoreGroup Read(JobReader reader)
    {
        var known = new List<double[]>();
        ExpandedLattice expanded = reader.Attached(ExpandedLattice.Read);
        var numbering = new Numbering(reader.Numbers<int>());
        Store[] stores = reader.List(_ => new Store(reader.List(ReadStage), reader.ReadDouble(), reader.ReadDouble()));
        return new StoreGroup(expanded, stores, numbering.Sources);

        StoreStage ReadStage(int stage)
        {
            double[] numbers = reader.Numbers<double>();
            double[][] series = reader.List(_ => ReadSeries());
            Resource?[] offers = reader.List(_ => reader.Optional(() => ReadOffer(stage)));
            return new StoreStage
            {
                Inflow = numbers[0],
                KeepCost = numbers[1],
                KeepLimit = numbers[2],
                LaterLimit = numbers[3],
                Price = series[0],
                Slope = series[1],
                Least = series[2],
                Most = series[3],
                OweLimit = series[4],
                OweCost = series[5],
                Now = offers[0],
                Later = offers[1],
                Removal = offers[2],
                Room = offers[3],
            };
        }

        Resource ReadOffer(int stage) => numbering.Offer(stage, reader.ReadDouble(), reader.List(ReadRoute));

        Route ReadRoute(int route) =>
            new(ReadSeries(), reader.List(_ => new Use(numbering.Source(reader.ReadInt32()), ReadSeries())));

        double[] ReadSeries()
        {
            int number = reader.ReadInt32();
            if (number == known.Count)
            {
                known.Add(ReadPadded(reader));
            }

            return known[number];
        }
    }

    /// <summary>Some series of each stage, without their padding.</summary>
    public static void WriteSeries(JobWriter writer, ExpandedLattice expanded, IEnumerable<IEnumerable<double[]>> byStage)
    {
        foreach ((IEnumerable<double[]> some, ExpandedLayer layer) in byStage.Zip(expanded.Layers))
        {
            foreach (double[] series in some)
            {
                writer.InPlace<double>(series.AsSpan(0, layer.Outcomes));
            }
        }
    }

    /// <summary>So many of each stage.</summary>
    public static double[][][] ReadSeries(JobReader reader, ExpandedLattice expanded, IEnumerable<int> counts) =>
        [.. counts.Zip(expanded.Layers, (count, layer) => Array.ConvertAll(new int[count], _ => ReadSeries(reader, layer)))];

    public static double[] ReadSeries(JobReader reader, ExpandedLayer layer)
    {
        double[] series = new double[layer.Length];
        reader.InPlace<double>(layer.Outcomes).CopyTo(series);
        return series;
    }

    /// <summary>This machine's vectors may be wider than the sender's.</summary>
    private static double[] ReadPadded(JobReader reader)
    {
        double[] series = reader.Numbers<double>();
        Array.Resize(ref series, ExpandedLayer.Padded(series.Length));
        return series;
    }
}
